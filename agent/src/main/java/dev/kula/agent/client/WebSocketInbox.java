package dev.kula.agent.client;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshaker;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakerFactory;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketVersion;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLException;

/**
 * Assembles WebSocket frames into messages for the reading thread. It reads from the socket only while no message is
 * waiting, so a coordinator that sends too fast fills its own buffers and not the agent's memory.
 */
final class WebSocketInbox extends SimpleChannelInboundHandler<Object> {
    private static final int LONGEST_MESSAGE = 1 << 20;

    private final WebSocketClientHandshaker handshaker;
    private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
    private final AtomicBoolean awaitingPong = new AtomicBoolean();
    private final ByteArrayOutputStream partial = new ByteArrayOutputStream();
    private boolean inMessage;

    private sealed interface Event {}

    private record Opened() implements Event {}

    private record Message(String text) implements Event {}

    private record Ended(String reason) implements Event {}

    WebSocketInbox(URI stream) {
        handshaker = WebSocketClientHandshakerFactory.newHandshaker(
                stream,
                WebSocketVersion.V13,
                null,
                false,
                EmptyHttpHeaders.INSTANCE,
                LONGEST_MESSAGE,
                /* performMasking= */ true,
                /* allowMaskMismatch= */ false,
                /* forceCloseTimeoutMillis= */ -1,
                /* absoluteUpgradeUrl= */ false,
                /* generateOriginHeader= */ false);
    }

    void awaitHandshake(Duration limit) throws IOException, InterruptedException {
        Event first = events.poll(limit.toMillis(), TimeUnit.MILLISECONDS);
        if (!(first instanceof Opened)) {
            throw new IOException(first instanceof Ended(String reason) ? reason : "it does not answer");
        }
    }

    /** The next message, or empty if no complete one arrives in time. */
    Optional<String> next(Duration wait) throws IOException, InterruptedException {
        Event event = events.poll(wait.toMillis(), TimeUnit.MILLISECONDS);
        if (event instanceof Ended(String reason)) {
            throw new IOException(reason);
        }
        return event instanceof Message(String text) ? Optional.of(text) : Optional.empty();
    }

    boolean isEmpty() {
        return events.isEmpty();
    }

    /** Notes that a ping is going out, and says whether the one before it was answered. */
    boolean expectPong() {
        return !awaitingPong.getAndSet(true);
    }

    void end(String reason) {
        events.add(new Ended(reason));
    }

    private void drop(ChannelHandlerContext context, String reason) {
        end(reason);
        var unused = context.close();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        var unused = handshaker.handshake(context.channel());
        context.read();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Object received) {
        switch (received) {
            case FullHttpResponse answer
            when answer.status().code() != 101 ->
                drop(context, "it answers HTTP " + answer.status().code());
            case FullHttpResponse answer -> {
                events.add(new Opened());
                handshaker.finishHandshake(context.channel(), answer);
            }
            case PingWebSocketFrame ping -> {
                var unused = context.writeAndFlush(
                        new PongWebSocketFrame(ping.content().retain()));
            }
            // A pong in the middle of a fragmented message is ignored, or the message could be dragged out for ever.
            case PongWebSocketFrame pong -> awaitingPong.compareAndSet(!inMessage, false);
            case CloseWebSocketFrame close -> drop(context, "it closed the connection");
            case WebSocketFrame part -> append(context, part);
            default -> drop(context, "it does not speak the stream's protocol");
        }
    }

    private void append(ChannelHandlerContext context, WebSocketFrame part) {
        if (partial.size() + part.content().readableBytes() > LONGEST_MESSAGE) {
            drop(context, "it sent a message of more than 1 MiB");
            return;
        }
        partial.writeBytes(ByteBufUtil.getBytes(part.content()));
        inMessage = !part.isFinalFragment();
        if (!inMessage) {
            awaitingPong.set(false);
            events.add(new Message(partial.toString(StandardCharsets.UTF_8)));
            partial.reset();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        if (isEmpty()) {
            context.read();
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (!context.channel().isWritable()) {
            drop(context, "it does not read what the agent sends");
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        end("it closed the connection");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause.getCause() instanceof SSLException) {
            drop(context, "TLS failed: " + TlsFailure.explain(cause));
        } else if (cause instanceof IOException) {
            drop(context, "the connection broke");
        } else {
            drop(context, "it sent something malformed or too long");
        }
    }
}
