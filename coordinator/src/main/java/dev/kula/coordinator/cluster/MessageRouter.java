package dev.kula.coordinator.cluster;

import dev.kula.coordinator.settle.SettlementDriver;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Routes messages between the agents that are connected to this coordinator and the primary, which may be this one or
 * another.
 */
public final class MessageRouter {
    /** The peer id that means this coordinator. Real mailbox ids are above 0. */
    static final int HERE = 0;

    private static final int LONGEST_REASON = 1000;

    private final Map<Address, ConnectedAgent> connections = new ConcurrentHashMap<>();
    private final ClusterOutbox outbox = new ClusterOutbox();
    private volatile @Nullable Route primary;
    private volatile @Nullable PrimaryInbox inbox;

    private record Route(int peer, long term) {}

    /** An agent that restarts may be back before its old connection is known to be dead, so the newer one wins. */
    public void connect(
            Address owner, AgentConnection connection, Set<MessageToCoordinator.ContractOnChain> jointLocks) {
        ConnectedAgent older;
        synchronized (this) {
            older = connections.put(owner, new ConnectedAgent(connection, jointLocks));
            toPrimary(new ClusterMessage.AgentConnected(owner, jointLocks));
        }
        if (older != null) {
            older.connection().refuse(AgentDirectory.replaced(owner));
        }
    }

    public synchronized void disconnect(Address owner, AgentConnection connection) {
        if (agentOf(owner)
                .filter(agent -> agent.connection().equals(connection))
                .isPresent()) {
            connections.remove(owner);
            toPrimary(new ClusterMessage.AgentDisconnected(owner));
        }
    }

    /**
     * Forwards an agent's message, and blocks while the primary is busy. If there is no primary, the message is
     * dropped, and the agent resends it when the next primary greets it.
     */
    public void pass(Address owner, MessageToCoordinator message) {
        Route route = primary;
        if (route != null && route.peer() != HERE) {
            outbox.awaitRoom();
        }
        toPrimary(new ClusterMessage.FromAgent(owner, shortened(message)));
    }

    /** Truncates a decline's reason. It is the only field with no length limit, and only its start is ever shown. */
    private static MessageToCoordinator shortened(MessageToCoordinator message) {
        return message instanceof MessageToCoordinator.Decline(Bytes32 swap, int seat, String reason)
                        && reason.length() > LONGEST_REASON
                ? new MessageToCoordinator.Decline(swap, seat, reason.substring(0, LONGEST_REASON))
                : message;
    }

    /** How many owners are connected to this coordinator. */
    public int connected() {
        return connections.size();
    }

    /** Creates an empty directory for this coordinator's new term as the primary. */
    public AgentDirectory newDirectory(long term, InstantSource wall) {
        return new AgentDirectory(term, this::send, wall);
    }

    public void becomePrimary(AgentDirectory directory, SettlementDriver settlement) {
        inbox = new PrimaryInbox(directory, settlement);
        directory.askForAgents(HERE);
    }

    public synchronized void stopBeingPrimary() {
        inbox = null;
        forgetPrimaryIf(peer -> peer == HERE);
    }

    /** Updates the set of other coordinators that are alive. */
    void updatePeers(Set<Integer> peers) {
        forgetPrimaryIf(peer -> peer != HERE && !peers.contains(peer));
        Optional.ofNullable(inbox).ifPresent(present -> present.directory().updatePeers(peers));
    }

    void drained() {
        Optional.ofNullable(inbox).ifPresent(present -> present.directory().drained());
    }

    /** Disconnects every agent, so that each reconnects to a coordinator that can still reach the database. */
    void disconnectAll() {
        connections
                .values()
                .forEach(agent -> agent.connection().refuse("this coordinator has lost its database; connect again"));
    }

    /** Forgets every other coordinator, after this one has lost its mailbox. */
    void forgetPeers() {
        updatePeers(Set.of());
        outbox.clear();
    }

    ClusterOutbox outbox() {
        return outbox;
    }

    void receive(int from, ClusterMessage clusterMessage) {
        switch (clusterMessage) {
            case ClusterMessage.ReportAgents(long term) ->
                follow(new Route(from, term))
                        .forEach(owner ->
                                toPrimary(new ClusterMessage.FromAgent(owner, new MessageToCoordinator.Hello())));
            case ClusterMessage.SendToAgent(Address owner, MessageToAgent message) ->
                agentOf(owner).ifPresent(agent -> agent.send(message));
            case ClusterMessage.DisconnectAgent(Address owner, String why) ->
                agentOf(owner).ifPresent(agent -> agent.connection().refuse(why));
            case ClusterMessage.ToPrimary forPrimary ->
                Optional.ofNullable(inbox).ifPresent(present -> present.receive(from, forPrimary));
        }
    }

    /**
     * Reports this coordinator's agents to a primary and returns their owners, unless a later primary is already known.
     */
    private synchronized List<Address> follow(Route caller) {
        Route known = primary;
        if (known != null && known.term() > caller.term()) {
            return List.of();
        }
        primary = caller;
        connections.forEach((owner, agent) -> toPrimary(new ClusterMessage.AgentConnected(owner, agent.jointLocks())));
        return List.copyOf(connections.keySet());
    }

    private synchronized void forgetPrimaryIf(Predicate<Integer> gone) {
        Route route = primary;
        if (route != null && gone.test(route.peer())) {
            primary = null;
        }
    }

    private Optional<ConnectedAgent> agentOf(Address owner) {
        return Optional.ofNullable(connections.get(owner));
    }

    private void toPrimary(ClusterMessage.ToPrimary clusterMessage) {
        Route route = primary;
        if (route != null) {
            send(route.peer(), clusterMessage);
        }
    }

    private void send(int to, ClusterMessage clusterMessage) {
        if (to == HERE) {
            receive(HERE, clusterMessage);
        } else {
            outbox.add(to, clusterMessage);
        }
    }
}
