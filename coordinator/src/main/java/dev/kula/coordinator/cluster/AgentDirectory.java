package dev.kula.coordinator.cluster;

import dev.kula.coordinator.settle.AgentMessenger;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/** The chair's list of which coordinator each owner is connected to. */
public final class AgentDirectory implements AgentMessenger {
    /** Longer than any round, which may yet propose a swap to an owner that was there when it began. */
    private static final Duration REMEMBERED = Duration.ofHours(1);

    private static final Duration LONGEST_DELAY = Duration.ofSeconds(3);

    private final InstantSource wall;
    private final long term;
    private final BiConsumer<Integer, ClusterMessage> post;
    private final Map<Address, Integer> whereabouts = new ConcurrentHashMap<>();
    private final Set<Integer> called = ConcurrentHashMap.newKeySet();
    private final Map<Address, Instant> stranded = new ConcurrentHashMap<>();
    private volatile Instant drainedAt;

    AgentDirectory(long term, BiConsumer<Integer, ClusterMessage> post, InstantSource wall) {
        this.wall = wall;
        this.drainedAt = wall.instant();
        this.term = term;
        this.post = post;
    }

    static String replaced(Address owner) {
        return "another connection of " + owner + " has taken this one's place";
    }

    @Override
    public void send(Address owner, MessageToAgent message) {
        Integer peer = whereabouts.get(owner);
        if (peer != null) {
            post.accept(peer, new ClusterMessage.SendToAgent(owner, message));
        }
    }

    @Override
    public Set<Address> connected() {
        return Set.copyOf(whereabouts.keySet());
    }

    /** Its coordinator has gone, or its words may be lying in unread mail. */
    @Override
    public boolean isCutOff(Address owner) {
        Integer peer = whereabouts.get(owner);
        return peer == null
                ? stranded.containsKey(owner)
                : peer != MessageRouter.HERE && wall.instant().isAfter(drainedAt.plus(LONGEST_DELAY));
    }

    /** The chair has read all its mail. */
    void drained() {
        drainedAt = wall.instant();
    }

    void call(int peer) {
        post.accept(peer, new ClusterMessage.ReportAgents(term));
    }

    void add(Address owner, int peer) {
        Integer before = whereabouts.put(owner, peer);
        stranded.remove(owner);
        if (before != null && before != peer) {
            hangUp(owner, before, replaced(owner));
        }
    }

    void remove(Address owner, int peer) {
        whereabouts.remove(owner, peer);
    }

    void hangUp(Address owner, int peer, String why) {
        post.accept(peer, new ClusterMessage.DisconnectAgent(owner, why));
    }

    /** Calls the roll at each coordinator that is new, and drops the owners of those that have gone. */
    void meet(Set<Integer> peers) {
        called.retainAll(peers);
        for (int peer : peers) {
            if (called.add(peer)) {
                call(peer);
            }
        }
        Instant now = wall.instant();
        stranded.values().removeIf(since -> now.isAfter(since.plus(REMEMBERED)));
        whereabouts.forEach((owner, peer) -> {
            if (peer != MessageRouter.HERE && !peers.contains(peer) && whereabouts.remove(owner, peer)) {
                stranded.put(owner, now);
            }
        });
    }
}
