package dev.kula.coordinator.limits;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;

/** Some connections, and the bytes that they hold. It lives on the event loop. */
final class ConnectionGroup {
    private final int mostVisitors;
    private final long mostBytes;
    private final Set<ClientConnection> visitors = new LinkedHashSet<>();
    private long bytes;

    ConnectionGroup(int mostVisitors, long mostBytes) {
        this.mostVisitors = mostVisitors;
        this.mostBytes = mostBytes;
    }

    void join(ClientConnection newcomer) {
        visitors.add(newcomer);
    }

    /** In a full crowd the oldest that is not an agent makes way, so idle sockets keep nobody out. */
    void makeWay() {
        if (visitors.size() > mostVisitors) {
            visitors.stream().filter(visitor -> !visitor.isAgent()).findFirst().ifPresent(ClientConnection::cutOff);
        }
    }

    void remove(ClientConnection visitor, long held) {
        visitors.remove(visitor);
        bytes -= held;
    }

    void count(long change) {
        bytes += change;
    }

    /** Whoever holds most goes first, so small messages always get through. */
    void shed() {
        while (bytes > mostBytes) {
            Collections.max(visitors, Comparator.comparingLong(ClientConnection::held))
                    .cutOff();
        }
    }

    boolean isEmpty() {
        return visitors.isEmpty();
    }
}
