package dev.kula.bench.load;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.message.SignedEnvelope;
import java.net.URI;
import java.net.http.WebSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Opens a stream for each owner. Each says hello as an agent does, and then counts proposals without answering them.
 */
final class PassiveAgentStreams implements AutoCloseable {
    private static final int CONNECTING_AT_ONCE = 50;
    private static final int PATIENCE_SECONDS = 60;

    private final Queue<WebSocket> sockets = new ConcurrentLinkedQueue<>();
    private final AtomicInteger proposals = new AtomicInteger();

    /** Returns once all are welcome, with the time that each took. */
    LatencyRecorder connect(URI coordinator, Bytes32 market, List<Signer> owners) throws InterruptedException {
        URI stream = URI.create("ws://" + coordinator.getAuthority() + "/api/v1/stream");
        var latencies = new LatencyRecorder();
        var room = new Semaphore(CONNECTING_AT_ONCE);
        List<CompletableFuture<Void>> welcomes = new ArrayList<>();
        for (Signer owner : owners) {
            room.acquire();
            long began = System.nanoTime();
            var listener = new Listener(market, owner);
            welcomes.add(CoordinatorApiClient.HTTP
                    .newWebSocketBuilder()
                    .buildAsync(stream, listener)
                    .thenAccept(sockets::add)
                    .thenCompose(open -> listener.welcomed)
                    .thenRun(() -> latencies.addSince(began))
                    .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                    .whenComplete((done, failure) -> room.release()));
        }
        welcomes.forEach(CompletableFuture::join);
        return latencies;
    }

    int proposals() {
        return proposals.get();
    }

    @Override
    public void close() {
        sockets.forEach(WebSocket::abort);
    }

    private final class Listener implements WebSocket.Listener {
        private final Bytes32 market;
        private final Signer owner;
        private final CompletableFuture<Void> welcomed = new CompletableFuture<>();
        private final StringBuilder message = new StringBuilder();

        Listener(Bytes32 market, Signer owner) {
            this.market = market;
            this.owner = owner;
        }

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
            message.append(text);
            if (last) {
                hear(socket, Json.read(message.toString(), MessageToAgent.class));
                message.setLength(0);
            }
            socket.request(1);
            return null;
        }

        private void hear(WebSocket socket, MessageToAgent heard) {
            switch (heard) {
                case MessageToAgent.Challenge(Bytes32 nonce) -> {
                    var hello = SignedEnvelope.seal(new MessageToCoordinator.Hello(), market, nonce, 0, owner);
                    var unused = socket.sendText(Json.write(hello), true);
                }
                case MessageToAgent.Welcome welcome -> welcomed.complete(null);
                case MessageToAgent.Problem(String detail) ->
                    welcomed.completeExceptionally(new IllegalStateException(detail));
                case MessageToAgent.Propose proposal -> proposals.incrementAndGet();
                case MessageToAgent.AboutSwap other -> {}
            }
        }
    }
}
