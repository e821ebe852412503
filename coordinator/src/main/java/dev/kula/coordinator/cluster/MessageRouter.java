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

/** Joins the agents that are connected to this coordinator to the chair, here or elsewhere. */
public final class MessageRouter {
    /** Stands for this coordinator, where a mailbox's id would be. */
    static final int HERE = 0;

    private static final int LONGEST_REASON = 1000;

    private final Map<Address, AgentConnection> lines = new ConcurrentHashMap<>();
    private final ClusterOutbox outbox = new ClusterOutbox();
    private volatile @Nullable Route chair;
    private volatile @Nullable PrimaryInbox desk;

    private record Route(int peer, long term) {}

    /** An agent that restarts may be back before its old connection is known to be dead, so the newer one wins. */
    public void connect(Address owner, AgentConnection line) {
        AgentConnection older;
        synchronized (this) {
            older = lines.put(owner, line);
            toChair(new ClusterMessage.AgentConnected(owner));
        }
        if (older != null) {
            older.refuse(AgentDirectory.replaced(owner));
        }
    }

    public synchronized void disconnect(Address owner, AgentConnection line) {
        if (lines.remove(owner, line)) {
            toChair(new ClusterMessage.AgentDisconnected(owner));
        }
    }

    /** Blocks while the chair is busy. With no chair the message is dropped, and comes again after the next roll call. */
    public void pass(Address owner, MessageToCoordinator message) {
        Route route = chair;
        if (route != null && route.peer() != HERE) {
            outbox.awaitRoom();
        }
        toChair(new ClusterMessage.FromAgent(owner, shortened(message)));
    }

    /** A reason is the one part of a message with no limit of its own, and only its start is ever shown. */
    private static MessageToCoordinator shortened(MessageToCoordinator message) {
        return message instanceof MessageToCoordinator.Decline(Bytes32 swap, int seat, String reason)
                        && reason.length() > LONGEST_REASON
                ? new MessageToCoordinator.Decline(swap, seat, reason.substring(0, LONGEST_REASON))
                : message;
    }

    /** How many owners are connected to this coordinator. */
    public int connected() {
        return lines.size();
    }

    /** An empty roster, for a term that is about to begin here. */
    public AgentDirectory newRoster(long term, InstantSource wall) {
        return new AgentDirectory(term, this::send, wall);
    }

    public void takeChair(AgentDirectory roster, SettlementDriver settlement) {
        desk = new PrimaryInbox(roster, settlement);
        roster.call(HERE);
    }

    public synchronized void leaveChair() {
        desk = null;
        forgetChairIf(peer -> peer == HERE);
    }

    /** Learns which other coordinators there are. */
    void meet(Set<Integer> peers) {
        forgetChairIf(peer -> peer != HERE && !peers.contains(peer));
        Optional.ofNullable(desk).ifPresent(present -> present.roster().meet(peers));
    }

    void drained() {
        Optional.ofNullable(desk).ifPresent(present -> present.roster().drained());
    }

    /** Sends the agents off to look for a coordinator that still has its database. */
    void hangUpOnEveryone() {
        lines.values().forEach(line -> line.refuse("this coordinator has lost its database; connect again"));
    }

    /** The mailbox is gone, and with it every other coordinator. */
    void loseTouch() {
        meet(Set.of());
        outbox.clear();
    }

    ClusterOutbox outbox() {
        return outbox;
    }

    void receive(int from, ClusterMessage letter) {
        switch (letter) {
            case ClusterMessage.ReportAgents(long term) ->
                follow(new Route(from, term))
                        .forEach(owner ->
                                toChair(new ClusterMessage.FromAgent(owner, new MessageToCoordinator.Hello())));
            case ClusterMessage.SendToAgent(Address owner, MessageToAgent message) ->
                lineOf(owner).ifPresent(line -> line.send(message));
            case ClusterMessage.DisconnectAgent(Address owner, String why) ->
                lineOf(owner).ifPresent(line -> line.refuse(why));
            case ClusterMessage.ToPrimary word ->
                Optional.ofNullable(desk).ifPresent(present -> present.receive(from, word));
        }
    }

    /** Tells a chair who is connected here, and returns them; unless it has been replaced already. */
    private synchronized List<Address> follow(Route caller) {
        Route known = chair;
        if (known != null && known.term() > caller.term()) {
            return List.of();
        }
        chair = caller;
        List<Address> owners = List.copyOf(lines.keySet());
        owners.forEach(owner -> toChair(new ClusterMessage.AgentConnected(owner)));
        return owners;
    }

    private synchronized void forgetChairIf(Predicate<Integer> gone) {
        Route route = chair;
        if (route != null && gone.test(route.peer())) {
            chair = null;
        }
    }

    private Optional<AgentConnection> lineOf(Address owner) {
        return Optional.ofNullable(lines.get(owner));
    }

    private void toChair(ClusterMessage.ToPrimary letter) {
        Route route = chair;
        if (route != null) {
            send(route.peer(), letter);
        }
    }

    private void send(int to, ClusterMessage letter) {
        if (to == HERE) {
            receive(HERE, letter);
        } else {
            outbox.add(to, letter);
        }
    }
}
