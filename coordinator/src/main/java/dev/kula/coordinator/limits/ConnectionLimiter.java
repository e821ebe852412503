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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Enforces the client limits on every connection and request. Use it only on the server's one event loop. */
public final class ConnectionLimiter {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectionLimiter.class);
    private static final int SHARES = 4;
    private static final String HANDLER_NAME = ClientConnection.class.getName();

    private final Vertx vertx;
    private final ClientLimits limits;
    private final TrustedProxies proxies;
    private final RateLimiter<String> requests;
    private final RateLimiter<String> healthChecks;
    private final ConnectionGroup everyone;
    private final Map<String, ConnectionGroup> byAddress = new HashMap<>();
    private boolean hasWarnedOfProxy;

    public ConnectionLimiter(Vertx vertx, ClientLimits limits, TrustedProxies proxies) {
        this.vertx = vertx;
        this.limits = limits;
        this.proxies = proxies;
        requests = new RateLimiter<>("address", limits.addressRate(), System::nanoTime);
        healthChecks = new RateLimiter<>("address", limits.addressRate(), System::nanoTime);
        everyone = new ConnectionGroup(limits.connections(), limits.bufferedBytes());
    }

    public void admit(HttpConnection connection) {
        Channel channel = ((ConnectionBase) connection).channel();
        InetAddress peer = ((InetSocketAddress) channel.remoteAddress()).getAddress();
        var client = new ClientConnection(vertx, channel, peer, limits.patience());
        channel.pipeline().addFirst(HANDLER_NAME, client);
        client.startClock();
        client.join(everyone);
        // A proxy's connection counts against a client only once a request says whose it is.
        if (!proxies.includes(peer)) {
            countAgainst(client, nameOf(peer));
        }
        everyone.evictIfFull();
        var unused = channel.closeFuture().addListener(closed -> {
            client.leave();
            forgetIfUnused(client.address());
        });
    }

    /** Connections from the same address are evicted first, so that a flood from one address cannot evict another's. */
    private void countAgainst(ClientConnection client, String address) {
        String former = client.address();
        if (!address.equals(former)) {
            ConnectionGroup neighbours = byAddress.computeIfAbsent(
                    address,
                    first -> new ConnectionGroup(limits.connections() / SHARES, limits.bufferedBytes() / SHARES));
            client.moveTo(address, byAddress.get(former), neighbours);
            forgetIfUnused(former);
            neighbours.evictIfFull();
            forgetIfUnused(address);
        }
    }

    private void forgetIfUnused(String address) {
        byAddress.computeIfPresent(address, (key, group) -> group.isEmpty() ? null : group);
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
            List<String> forwardedFor = request.request().headers().getAll("X-Forwarded-For");
            if (proxies.includes(client.peer())) {
                countAgainst(client, nameOf(proxies.clientBehind(client.peer(), forwardedFor)));
            } else if (!forwardedFor.isEmpty()) {
                warnOfProxy(client.peer());
            }
            // Health checks have a rate of their own, or a busy client could get the coordinator taken out of service.
            ("/health".equals(request.request().path()) ? healthChecks : requests).require(client.address());
            request.next();
        }
    }

    /** Anyone can send the header, so only a peer on this computer or a private network is worth a warning. */
    private void warnOfProxy(InetAddress peer) {
        if (!hasWarnedOfProxy && (peer.isLoopbackAddress() || peer.isSiteLocalAddress())) {
            hasWarnedOfProxy = true;
            LOG.warn(
                    "{} forwards requests, and all its clients share one address's limits; if it is your proxy, name it"
                            + " with --trusted-proxy",
                    peer.getHostAddress());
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
