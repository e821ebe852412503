package dev.kula.coordinator.cluster;

import dev.kula.coordinator.settle.SettlementDriver;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where the chair reads its letters. */
record PrimaryInbox(AgentDirectory roster, SettlementDriver settlement) {
    private static final Logger LOG = LoggerFactory.getLogger(PrimaryInbox.class);

    /** Only {@link ClusterMessage.FromAgent} blocks. */
    void receive(int from, ClusterMessage.ToPrimary letter) {
        switch (letter) {
            case ClusterMessage.AgentConnected(Address owner) -> roster.add(owner, from);
            case ClusterMessage.AgentDisconnected(Address owner) -> roster.remove(owner, from);
            case ClusterMessage.FromAgent(Address owner, MessageToCoordinator message) -> hear(from, owner, message);
        }
    }

    /** An agent that connects again repeats its last word, so hanging up makes good one that was lost. */
    private void hear(int from, Address owner, MessageToCoordinator message) {
        try {
            if (message instanceof MessageToCoordinator.FromSeat fromSeat) {
                settlement.hear(owner, fromSeat);
            } else {
                settlement.greet(owner);
                roster.send(owner, new MessageToAgent.Welcome());
            }
        } catch (RuntimeException e) {
            LOG.warn("cannot handle an agent's message", e);
            roster.hangUp(owner, from, "the coordinator failed; connect again");
        }
    }
}
