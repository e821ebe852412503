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

/** Holds every connection and request to the limits. It lives on the server's one event loop. */
public final class ConnectionLimiter {
    private static final int SHARES = 4;
    private static final String VISITOR = ClientConnection.class.getName();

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
        var visitor = new ClientConnection(vertx, channel, address, List.of(neighbours, everyone), limits.patience());
        channel.pipeline().addFirst(VISITOR, visitor);
        visitor.startClock();
        // Its neighbours make way first, so that a flood from one address pushes out no other.
        everyone.join(visitor);
        neighbours.join(visitor);
        neighbours.makeWay();
        everyone.makeWay();
        var unused = channel.closeFuture().addListener(closed -> {
            visitor.leave();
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
                        .get(VISITOR)
                instanceof ClientConnection visitor) {
            request.put(VISITOR, visitor);
            request.addEndHandler(ended -> {
                visitor.consumed(Long.MAX_VALUE);
                visitor.startClock();
            });
            requests.require(visitor.address());
            request.next();
        }
    }

    /** The connection of a request that has been through {@link #check}. */
    public static ClientConnection visitorOf(RoutingContext request) {
        return Objects.requireNonNull(request.get(VISITOR));
    }

    /** Sends a body, which counts against its connection until it is read. */
    public static void answer(RoutingContext request, int status, String type, String body) {
        var write = request.response()
                .setStatusCode(status)
                .putHeader("Content-Type", type)
                .end(body);
        if (request.get(VISITOR) instanceof ClientConnection visitor) {
            visitor.sending(body.length(), write);
        }
    }

    /** One IPv6 subscriber has a whole /64 to send from. */
    private static String nameOf(InetAddress address) {
        return address instanceof Inet6Address
                ? HexFormat.of().formatHex(address.getAddress(), 0, 8).replaceAll("....", "$0:") + ":/64"
                : address.getHostAddress();
    }
}
