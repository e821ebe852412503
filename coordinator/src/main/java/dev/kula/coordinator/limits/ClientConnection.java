package dev.kula.coordinator.limits;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;

/**
 * One connection, with its deadline and the bytes that it holds. It counts beneath Vert.x, which shows nothing of a
 * header or frame until it is whole. Use it only on the event loop.
 */
public final class ClientConnection extends ChannelInboundHandlerAdapter {
    private static final int WRITE_OVERHEAD = 1 << 10;

    private final Vertx vertx;
    private final Channel channel;
    private final String address;
    private final List<ConnectionGroup> crowds;
    private final Duration patience;
    private long received;
    private long unsent;
    private long timer = -1;
    private boolean agent;
    private boolean gone;

    ClientConnection(Vertx vertx, Channel channel, String address, List<ConnectionGroup> crowds, Duration patience) {
        this.vertx = vertx;
        this.channel = channel;
        this.address = address;
        this.crowds = crowds;
        this.patience = patience;
    }

    public String address() {
        return address;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof ByteBuf bytes) {
            hold(bytes.readableBytes(), 0);
        }
        context.fireChannelRead(message);
    }

    /** So many of the bytes received are dealt with, or all of them if that is fewer. */
    public void consumed(long bytes) {
        hold(-Math.min(bytes, received), 0);
    }

    /** Counts a write against the connection until the client has taken it. */
    public void sending(int bytes, Future<?> write) {
        if (!write.isComplete()) {
            hold(0, bytes + WRITE_OVERHEAD);
            write.onComplete(done -> hold(0, -bytes - WRITE_OVERHEAD));
        }
    }

    /** Starts the time in which the connection must finish a request, say hello or close. */
    public void startClock() {
        vertx.cancelTimer(timer);
        if (!gone) {
            timer = vertx.setTimer(patience.toMillis(), id -> cutOff());
        }
    }

    /** It has said hello, so it may stay, and makes way for no newcomer. */
    public void becomeAgent() {
        agent = true;
        vertx.cancelTimer(timer);
    }

    /** It only watches, so it may stay until a newcomer needs its place. */
    public void becomeViewer() {
        vertx.cancelTimer(timer);
    }

    boolean isAgent() {
        return agent;
    }

    long held() {
        return received + unsent;
    }

    /** Vert.x's own close would wait for a client that never reads. */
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
            crowds.forEach(crowd -> crowd.remove(this, held()));
        }
    }

    private void hold(long in, long out) {
        if (!gone) {
            received += in;
            unsent += out;
            crowds.forEach(crowd -> crowd.count(in + out));
            crowds.forEach(ConnectionGroup::shed);
        }
    }
}
