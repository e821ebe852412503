package dev.kula.coordinator.post;

import dev.kula.coordinator.settle.Settlement;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where the chair reads its letters. */
record Desk(Roster roster, Settlement settlement) {
    private static final Logger LOG = LoggerFactory.getLogger(Desk.class);

    /** Only {@link Letter.Said} blocks. */
    void receive(int from, Letter.ToChair letter) {
        switch (letter) {
            case Letter.Arrived(Address owner) -> roster.add(owner, from);
            case Letter.Left(Address owner) -> roster.remove(owner, from);
            case Letter.Said(Address owner, ToCoordinator message) -> hear(from, owner, message);
        }
    }

    /** An agent that connects again repeats its last word, so hanging up makes good one that was lost. */
    private void hear(int from, Address owner, ToCoordinator message) {
        try {
            if (message instanceof ToCoordinator.FromSeat fromSeat) {
                settlement.hear(owner, fromSeat);
            } else {
                settlement.greet(owner);
                roster.send(owner, new ToAgent.Welcome());
            }
        } catch (RuntimeException e) {
            LOG.warn("cannot handle an agent's message", e);
            roster.hangUp(owner, from, "the coordinator failed; connect again");
        }
    }
}
