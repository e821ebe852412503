package dev.kula.coordinator.limits;

import io.netty.channel.Channel;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.ext.web.RoutingContext;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Enforces the client limits on every connection and request. Use it only on the server's one event loop. */
public final class ConnectionLimiter {
    private static final int SHARES = 4;
    private static final String HANDLER_NAME = ClientConnection.class.getName();

    private final Vertx vertx;
    private final ClientLimits limits;
    private final RateLimiter<String> requests;
    private final ConnectionGroup everyone;
    private final Map<String, ConnectionGroup> byAddress = new HashMap<>();

    public ConnectionLimiter(Vertx vertx, ClientLimits limits) {
        this.vertx = vertx;
        this.limits = limits;
        requests = new RateLimiter<>("address", limits.addressRate(), System::nanoTime);
        everyone = new ConnectionGroup(limits.connections(), limits.bufferedBytes());
    }

    public void admit(HttpConnection connection) {
        Channel channel = ((ConnectionBase) connection).channel();
        String address = nameOf(((InetSocketAddress) channel.remoteAddress()).getAddress());
        ConnectionGroup neighbours = byAddress.computeIfAbsent(
                address, first -> new ConnectionGroup(limits.connections() / SHARES, limits.bufferedBytes() / SHARES));
        var client = new ClientConnection(vertx, channel, address, List.of(neighbours, everyone), limits.patience());
        channel.pipeline().addFirst(HANDLER_NAME, client);
        client.startClock();
        // Connections from the same address are evicted first, so that a flood from one address cannot evict another's.
        everyone.join(client);
        neighbours.join(client);
        neighbours.evictIfFull();
        everyone.evictIfFull();
        var unused = channel.closeFuture().addListener(closed -> {
            client.leave();
            if (neighbours.isEmpty()) {
                byAddress.remove(address, neighbours);
            }
        });
    }

    /** The first handler of every request. */
    public void check(RoutingContext request) {
        if (((ConnectionBase) request.request().connection())
                        .channel()
                        .pipeline()
                        .get(HANDLER_NAME)
                instanceof ClientConnection client) {
            request.put(HANDLER_NAME, client);
            request.addEndHandler(ended -> {
                client.consumed(Long.MAX_VALUE);
                client.startClock();
            });
            requests.require(client.address());
            request.next();
        }
    }

    /** The connection of a request that has been through {@link #check}. */
    public static ClientConnection clientOf(RoutingContext request) {
        return Objects.requireNonNull(request.get(HANDLER_NAME));
    }

    /** Sends a body, which counts against its connection until it is read. */
    public static void answer(RoutingContext request, int status, String type, String body) {
        var write = request.response()
                .setStatusCode(status)
                .putHeader("Content-Type", type)
                .end(body);
        if (request.get(HANDLER_NAME) instanceof ClientConnection client) {
            client.sending(body.length(), write);
        }
    }

    /**
     * The key by which an address is limited. IPv6 addresses are grouped by /64, since one subscriber gets a whole /64.
     */
    private static String nameOf(InetAddress address) {
        return address instanceof Inet6Address
                ? HexFormat.of().formatHex(address.getAddress(), 0, 8).replaceAll("....", "$0:") + ":/64"
                : address.getHostAddress();
    }
}
