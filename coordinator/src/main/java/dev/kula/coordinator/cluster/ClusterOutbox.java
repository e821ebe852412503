package dev.kula.coordinator.cluster;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Messages for other coordinators that have not been written to the mailbox yet. */
final class ClusterOutbox {
    private static final int ROOM = 256;

    private final Deque<Addressed> waiting = new ArrayDeque<>();

    record Addressed(int to, ClusterMessage clusterMessage) {}

    /** Never blocks, since the primary sends while it holds the lock on all live swaps. */
    synchronized void add(int to, ClusterMessage clusterMessage) {
        waiting.add(new Addressed(to, clusterMessage));
    }

    /** Blocks while the outbox is full, which slows an agent down when the database or the primary is behind. */
    synchronized void awaitRoom() {
        try {
            while (waiting.size() >= ROOM) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Removes the oldest messages. The batch is limited, because all of it is about to be serialised. */
    synchronized List<Addressed> take() {
        List<Addressed> taken = Stream.generate(waiting::remove)
                .limit(Math.min(waiting.size(), ROOM))
                .toList();
        notifyAll();
        return taken;
    }

    synchronized boolean isNextForPrimary() {
        return !waiting.isEmpty() && waiting.getFirst().clusterMessage() instanceof ClusterMessage.ToPrimary;
    }

    synchronized void clear() {
        waiting.clear();
        notifyAll();
    }
}
