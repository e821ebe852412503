package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.Envelope;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import java.net.URI;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;

/** One WebSocket to a coordinator, read a message at a time. */
final class Socket implements WebSocket.Listener {
    private final BlockingQueue<ToAgent> inbox = new LinkedBlockingQueue<>();
    private final StringBuilder parts = new StringBuilder();
    private final WebSocket socket;
    private long sequence;
    final CompletableFuture<Integer> closed = new CompletableFuture<>();
    final Bytes32 challenge;

    Socket(Coordinator coordinator) {
        this(coordinator.address());
    }

    Socket(URI coordinator) {
        URI stream = URI.create("ws://" + coordinator.getAuthority() + "/api/v1/stream");
        socket = OnDevnet.HTTP.newWebSocketBuilder().buildAsync(stream, this).join();
        challenge = next(ToAgent.Challenge.class).nonce();
    }

    void say(ToCoordinator message, Signer owner) {
        send(Json.write(Envelope.seal(message, OnDevnet.network.market(), challenge, sequence++, owner)));
    }

    void send(String text) {
        socket.sendText(text, true).join();
    }

    /** The very next message, which must be of this kind. */
    <T extends ToAgent> T next(Class<T> kind) {
        ToAgent message = await().pollDelay(Duration.ZERO).until(inbox::poll, Objects::nonNull);
        assertThat(message).isInstanceOf(kind);
        return kind.cast(message);
    }

    void skipTo(Class<? extends ToAgent> kind) {
        await().until(() -> kind.isInstance(inbox.poll()));
    }

    void assertRefused(String words) {
        assertThat(next(ToAgent.Problem.class).detail()).contains(words);
        assertThat(closed).succeedsWithin(Duration.ofSeconds(30));
    }

    void hangUp() {
        socket.sendClose(WebSocket.NORMAL_CLOSURE, "").join();
        closed.join();
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
        parts.append(part);
        if (last) {
            inbox.add(Json.read(parts.toString(), ToAgent.class));
            parts.setLength(0);
        }
        from.request(1);
        return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
        closed.complete(status);
        return null;
    }
}
