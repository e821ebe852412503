package dev.kula.bench.simulation;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.ToCoordinator;

/** Whoever sits at the coordinator's end of the agents' connections. */
interface Coordination {
    void tick();

    void greet(Address owner);

    void hear(Address owner, ToCoordinator.FromSeat message);
}
