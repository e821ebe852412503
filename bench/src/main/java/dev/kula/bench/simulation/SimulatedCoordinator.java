package dev.kula.bench.simulation;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToCoordinator;

/** The coordinator that the simulated agents talk to, honest or hostile. */
interface SimulatedCoordinator {
    void tick();

    void greet(Address owner);

    void hear(Address owner, MessageToCoordinator.FromSeat message);
}
