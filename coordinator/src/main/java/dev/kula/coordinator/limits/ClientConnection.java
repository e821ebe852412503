package dev.kula.coordinator.limits;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tracks one connection's timeout and buffered bytes. It is a Netty handler below Vert.x, because Vert.x shows nothing
 * of a header or frame until all of it has arrived. Use it only on the event loop.
 */
public final class ClientConnection extends ChannelInboundHandlerAdapter {
    private static final int WRITE_OVERHEAD = 1 << 10;

    private final Vertx vertx;
    private final Channel channel;
    private final InetAddress peer;
    private final List<ConnectionGroup> groups = new ArrayList<>();
    private final Duration patience;
    private String address = "";
    private long received;
    private long unsent;
    private long timer = -1;
    private boolean agent;
    private boolean gone;

    ClientConnection(Vertx vertx, Channel channel, InetAddress peer, Duration patience) {
        this.vertx = vertx;
        this.channel = channel;
        this.peer = peer;
        this.patience = patience;
    }

    /** The client's address, by which it is limited. Behind a proxy it is empty until the first request. */
    public String address() {
        return address;
    }

    InetAddress peer() {
        return peer;
    }

    void join(ConnectionGroup group) {
        if (!gone) {
            groups.addFirst(group);
            group.join(this);
            group.count(held());
        }
    }

    /** Counts the connection against another address, since a proxy may reuse one connection for many clients. */
    void moveTo(String next, @Nullable ConnectionGroup from, ConnectionGroup to) {
        if (!gone && from != null && groups.remove(from)) {
            from.remove(this, held());
        }
        address = next;
        join(to);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof ByteBuf bytes) {
            hold(bytes.readableBytes(), 0);
        }
        context.fireChannelRead(message);
    }

    /** Stops counting received bytes that have been handled. */
    public void consumed(long bytes) {
        hold(-Math.min(bytes, received), 0);
    }

    /** Counts a write against the connection until it completes. */
    public void sending(int bytes, Future<?> write) {
        if (!write.isComplete()) {
            hold(0, bytes + WRITE_OVERHEAD);
            write.onComplete(done -> hold(0, -bytes - WRITE_OVERHEAD));
        }
    }

    /** Starts the timeout within which the connection must finish a request, say hello or close. */
    public void startClock() {
        vertx.cancelTimer(timer);
        if (!gone) {
            timer = vertx.setTimer(patience.toMillis(), id -> cutOff());
        }
    }

    /**
     * Marks the connection as an authenticated agent, which has no timeout and is never evicted for a new connection.
     */
    public void becomeAgent() {
        agent = true;
        vertx.cancelTimer(timer);
    }

    /** Marks the connection as a viewer, which has no timeout but may be evicted for a new connection. */
    public void becomeViewer() {
        vertx.cancelTimer(timer);
    }

    boolean isAgent() {
        return agent;
    }

    long held() {
        return received + unsent;
    }

    /** Closes the socket at once. Vert.x's own close would wait for a client that never reads. */
    void cutOff() {
        leave();
        ChannelHandlerContext own = channel.pipeline().context(this);
        if (own != null) {
            var unused = own.close();
        }
    }

    void leave() {
        if (!gone) {
            gone = true;
            vertx.cancelTimer(timer);
            groups.forEach(group -> group.remove(this, held()));
        }
    }

    private void hold(long in, long out) {
        if (!gone) {
            received += in;
            unsent += out;
            groups.forEach(group -> group.count(in + out));
            groups.forEach(ConnectionGroup::evictIfOverBytes);
        }
    }
}
