package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.message.SignedEnvelope;
import java.net.URI;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;

/** One WebSocket to a coordinator, read a message at a time. */
final class StreamClient implements WebSocket.Listener {
    private final BlockingQueue<MessageToAgent> inbox = new LinkedBlockingQueue<>();
    private final StringBuilder parts = new StringBuilder();
    private final WebSocket socket;
    private long sequence;
    final CompletableFuture<Integer> closed = new CompletableFuture<>();
    final Bytes32 challenge;

    StreamClient(Coordinator coordinator) {
        this(coordinator.address());
    }

    StreamClient(URI coordinator) {
        URI stream = URI.create("ws://" + coordinator.getAuthority() + "/api/v1/stream");
        socket = OnDevnet.HTTP.newWebSocketBuilder().buildAsync(stream, this).join();
        challenge = next(MessageToAgent.Challenge.class).nonce();
    }

    void say(MessageToCoordinator message, Signer owner) {
        send(Json.write(SignedEnvelope.seal(message, OnDevnet.network.market(), challenge, sequence++, owner)));
    }

    void send(String text) {
        socket.sendText(text, true).join();
    }

    /** The very next message, which must be of this kind. */
    <T extends MessageToAgent> T next(Class<T> kind) {
        MessageToAgent message = await().pollDelay(Duration.ZERO).until(inbox::poll, Objects::nonNull);
        assertThat(message).isInstanceOf(kind);
        return kind.cast(message);
    }

    void skipTo(Class<? extends MessageToAgent> kind) {
        await().until(() -> kind.isInstance(inbox.poll()));
    }

    void assertRefused(String words) {
        assertThat(next(MessageToAgent.Problem.class).detail()).contains(words);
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
            inbox.add(Json.read(parts.toString(), MessageToAgent.class));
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
