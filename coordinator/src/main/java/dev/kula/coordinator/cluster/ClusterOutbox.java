package dev.kula.coordinator.cluster;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Letters that wait for the mailbox. */
final class ClusterOutbox {
    private static final int ROOM = 256;

    private final Deque<Addressed> waiting = new ArrayDeque<>();

    record Addressed(int to, ClusterMessage letter) {}

    /** Never blocks, since the chair sends while it holds every swap. */
    synchronized void add(int to, ClusterMessage letter) {
        waiting.add(new Addressed(to, letter));
    }

    /** Holds up an agent's next message for as long as the database or the chair is behind. */
    synchronized void awaitRoom() {
        try {
            while (waiting.size() >= ROOM) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The oldest, and only so many, because each is about to become text. */
    synchronized List<Addressed> take() {
        List<Addressed> taken = Stream.generate(waiting::remove)
                .limit(Math.min(waiting.size(), ROOM))
                .toList();
        notifyAll();
        return taken;
    }

    synchronized boolean isNextForTheChair() {
        return !waiting.isEmpty() && waiting.getFirst().letter() instanceof ClusterMessage.ToPrimary;
    }

    synchronized void clear() {
        waiting.clear();
        notifyAll();
    }
}
