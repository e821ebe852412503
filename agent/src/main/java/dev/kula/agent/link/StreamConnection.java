package dev.kula.agent.link;

import java.io.IOException;
import java.net.URI;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One WebSocket to the coordinator. It reads only a few messages ahead of the agent, and gives up on a write
 * that blocks, so a hostile coordinator can neither flood the agent nor keep it from its chains.
 */
final class StreamConnection implements WebSocket.Listener {
    private static final int LONGEST_MESSAGE = 1 << 20;
    private static final Duration LONGEST_WRITE = Duration.ofSeconds(2);

    /** The JDK's client can miss the end of a connection that comes while it has been asked for nothing. */
    private static final int READ_AHEAD = 16;

    private final BlockingQueue<Optional<String>> inbox = new LinkedBlockingQueue<>();
    private final StringBuilder partial = new StringBuilder();
    private volatile @Nullable WebSocket socket;
    private volatile boolean awaitingPong;

    void open(URI coordinator) throws IOException, InterruptedException {
        URI stream = URI.create(
                CoordinatorClient.route(coordinator, "stream").toString().replaceFirst("^http", "ws"));
        try {
            socket = CoordinatorClient.HTTP
                    .newWebSocketBuilder()
                    .connectTimeout(Duration.ofSeconds(10))
                    .buildAsync(stream, this)
                    .get();
        } catch (ExecutionException e) {
            throw new IOException("it does not answer", e);
        }
    }

    /** Waits for the next message, with a ping after each quiet spell to tell a quiet line from a dead one. */
    String receive(Duration quiet) throws IOException, InterruptedException {
        WebSocket open = Objects.requireNonNull(socket);
        while (true) {
            Optional<String> message = inbox.poll(quiet.toMillis(), TimeUnit.MILLISECONDS);
            if (message != null) {
                open.request(1);
                return message.orElseThrow(() -> new IOException("it closed the connection"));
            }
            if (awaitingPong) {
                throw new IOException("it fell silent");
            }
            awaitingPong = true;
            write(() -> open.sendPing(ByteBuffer.allocate(0)));
        }
    }

    void send(String text) {
        WebSocket open = socket;
        if (open != null && !open.isOutputClosed()) {
            write(() -> open.sendText(text, true));
        }
    }

    void close() {
        WebSocket open = socket;
        if (open != null) {
            write(() -> open.sendClose(WebSocket.NORMAL_CLOSURE, ""));
            abort();
        }
    }

    private void write(Supplier<CompletableFuture<WebSocket>> frame) {
        try {
            frame.get().get(LONGEST_WRITE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException e) {
            abort();
        } catch (InterruptedException e) {
            abort();
            Thread.currentThread().interrupt();
        }
    }

    private void abort() {
        WebSocket open = socket;
        if (open != null) {
            open.abort();
        }
        inbox.add(Optional.empty());
    }

    @Override
    public void onOpen(WebSocket opened) {
        opened.request(READ_AHEAD);
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        partial.append(text);
        if (partial.length() > LONGEST_MESSAGE) {
            abort();
        } else if (last) {
            awaitingPong = false;
            inbox.add(Optional.of(partial.toString()));
            partial.setLength(0);
        } else {
            from.request(1);
        }
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onPong(WebSocket from, ByteBuffer message) {
        awaitingPong = false;
        from.request(1);
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket from, int status, String reason) {
        inbox.add(Optional.empty());
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
        inbox.add(Optional.empty());
    }
}
