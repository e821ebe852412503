package dev.kula.coordinator.cluster;

import dev.kula.coordinator.settle.SettlementDriver;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Handles the messages that coordinators send to the primary. */
record PrimaryInbox(AgentDirectory directory, SettlementDriver settlement) {
    private static final Logger LOG = LoggerFactory.getLogger(PrimaryInbox.class);

    /** Only {@link ClusterMessage.FromAgent} blocks. */
    void receive(int from, ClusterMessage.ToPrimary clusterMessage) {
        switch (clusterMessage) {
            case ClusterMessage.AgentConnected connected ->
                directory.add(connected.owner(), from, connected.jointLocks());
            case ClusterMessage.AgentDisconnected(Address owner) -> directory.remove(owner, from);
            case ClusterMessage.FromAgent(Address owner, MessageToCoordinator message) -> hear(from, owner, message);
        }
    }

    /**
     * An agent resends its last message when it reconnects, so disconnecting it recovers a message that could not be
     * handled.
     */
    private void hear(int from, Address owner, MessageToCoordinator message) {
        try {
            if (message instanceof MessageToCoordinator.FromSeat fromSeat) {
                settlement.hear(owner, fromSeat);
            } else {
                settlement.greet(owner);
                directory.send(owner, new MessageToAgent.Welcome());
            }
        } catch (RuntimeException e) {
            LOG.warn("cannot handle an agent's message", e);
            directory.disconnect(owner, from, "the coordinator failed; connect again");
        }
    }
}
