package dev.kula.coordinator.limits;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;

/** A group of connections that share limits on their number and their buffered bytes. Use it only on the event loop. */
final class ConnectionGroup {
    private final int mostConnections;
    private final long mostBytes;
    private final Set<ClientConnection> connections = new LinkedHashSet<>();
    private long bytes;

    ConnectionGroup(int mostConnections, long mostBytes) {
        this.mostConnections = mostConnections;
        this.mostBytes = mostBytes;
    }

    void join(ClientConnection newcomer) {
        connections.add(newcomer);
    }

    /**
     * If the group is over its limit, closes the oldest connection that is not an agent, so idle sockets cannot lock
     * others out.
     */
    void evictIfFull() {
        if (connections.size() > mostConnections) {
            connections.stream().filter(client -> !client.isAgent()).findFirst().ifPresent(ClientConnection::cutOff);
        }
    }

    void remove(ClientConnection client, long held) {
        connections.remove(client);
        bytes -= held;
    }

    void count(long change) {
        bytes += change;
    }

    /**
     * While the group is over its byte limit, closes the connection that buffers most, so small messages always get
     * through.
     */
    void evictIfOverBytes() {
        while (bytes > mostBytes) {
            Collections.max(connections, Comparator.comparingLong(ClientConnection::held))
                    .cutOff();
        }
    }

    boolean isEmpty() {
        return connections.isEmpty();
    }
}
