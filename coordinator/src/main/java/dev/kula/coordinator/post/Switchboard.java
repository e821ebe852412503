package dev.kula.coordinator.post;

import dev.kula.coordinator.settle.Settlement;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Joins the agents that are connected to this coordinator to the chair, here or elsewhere. */
public final class Switchboard {
    /** Stands for this coordinator, where a mailbox's id would be. */
    static final int HERE = 0;

    private static final int LONGEST_REASON = 1000;

    private final Map<Address, Line> lines = new ConcurrentHashMap<>();
    private final Outbox outbox = new Outbox();
    private volatile @Nullable Route chair;
    private volatile @Nullable Desk desk;

    private record Route(int peer, long term) {}

    /** An agent that restarts may be back before its old connection is known to be dead, so the newer one wins. */
    public void connect(Address owner, Line line) {
        Line older;
        synchronized (this) {
            older = lines.put(owner, line);
            toChair(new Letter.Arrived(owner));
        }
        if (older != null) {
            older.refuse(Roster.replaced(owner));
        }
    }

    public synchronized void disconnect(Address owner, Line line) {
        if (lines.remove(owner, line)) {
            toChair(new Letter.Left(owner));
        }
    }

    /** Blocks while the chair is busy. With no chair the message is dropped, and comes again after the next roll call. */
    public void pass(Address owner, ToCoordinator message) {
        Route route = chair;
        if (route != null && route.peer() != HERE) {
            outbox.awaitRoom();
        }
        toChair(new Letter.Said(owner, shortened(message)));
    }

    /** A reason is the one part of a message with no limit of its own, and only its start is ever shown. */
    private static ToCoordinator shortened(ToCoordinator message) {
        return message instanceof ToCoordinator.Decline(Bytes32 swap, int seat, String reason)
                        && reason.length() > LONGEST_REASON
                ? new ToCoordinator.Decline(swap, seat, reason.substring(0, LONGEST_REASON))
                : message;
    }

    /** How many owners are connected to this coordinator. */
    public int connected() {
        return lines.size();
    }

    /** An empty roster, for a term that is about to begin here. */
    public Roster newRoster(long term, InstantSource wall) {
        return new Roster(term, this::send, wall);
    }

    public void takeChair(Roster roster, Settlement settlement) {
        desk = new Desk(roster, settlement);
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

    Outbox outbox() {
        return outbox;
    }

    void receive(int from, Letter letter) {
        switch (letter) {
            case Letter.RollCall(long term) ->
                follow(new Route(from, term))
                        .forEach(owner -> toChair(new Letter.Said(owner, new ToCoordinator.Hello())));
            case Letter.Tell(Address owner, ToAgent message) -> lineOf(owner).ifPresent(line -> line.send(message));
            case Letter.HangUp(Address owner, String why) -> lineOf(owner).ifPresent(line -> line.refuse(why));
            case Letter.ToChair word -> Optional.ofNullable(desk).ifPresent(present -> present.receive(from, word));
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
        owners.forEach(owner -> toChair(new Letter.Arrived(owner)));
        return owners;
    }

    private synchronized void forgetChairIf(Predicate<Integer> gone) {
        Route route = chair;
        if (route != null && gone.test(route.peer())) {
            chair = null;
        }
    }

    private Optional<Line> lineOf(Address owner) {
        return Optional.ofNullable(lines.get(owner));
    }

    private void toChair(Letter.ToChair letter) {
        Route route = chair;
        if (route != null) {
            send(route.peer(), letter);
        }
    }

    private void send(int to, Letter letter) {
        if (to == HERE) {
            receive(HERE, letter);
        } else {
            outbox.add(to, letter);
        }
    }
}
