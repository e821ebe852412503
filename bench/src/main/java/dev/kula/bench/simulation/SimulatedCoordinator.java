package dev.kula.bench.simulation;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToCoordinator;

/** Whoever sits at the coordinator's end of the agents' connections. */
interface SimulatedCoordinator {
    void tick();

    void greet(Address owner);

    void hear(Address owner, MessageToCoordinator.FromSeat message);
}
