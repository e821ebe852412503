package dev.kula.coordinator.stream;

import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.Refusal;
import dev.kula.coordinator.settle.Settlement;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.message.ToAgent;
import io.vertx.core.Context;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.RoutingContext;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code /api/v1/stream}. It has workers of its own, so a flood of offers never delays a settlement message. */
public final class StreamRoute implements Handler<RoutingContext> {
    private static final Logger LOG = LoggerFactory.getLogger(StreamRoute.class);
    private static final Duration HELLO_WITHIN = Duration.ofSeconds(60);
    private static final int WORKERS = 4;

    private final Vertx vertx;
    private final WorkerExecutor workers;
    private final Bytes32 market;
    private final Connections connections;
    private final Settlement settlement;
    private final RandomGenerator challenges = new SecureRandom();

    public StreamRoute(Vertx vertx, Bytes32 market, Connections connections, Settlement settlement) {
        this.vertx = vertx;
        this.workers = vertx.createSharedWorkerExecutor("coordinator stream", WORKERS);
        this.market = market;
        this.connections = connections;
        this.settlement = settlement;
    }

    @Override
    public void handle(RoutingContext request) {
        if (!request.request().canUpgradeToWebSocket()) {
            throw new Refusal(ProblemType.MALFORMED, "the stream is a WebSocket, and the request asks for no upgrade");
        }
        request.request().toWebSocket().onSuccess(this::converse);
    }

    private void converse(ServerWebSocket socket) {
        Context context = vertx.getOrCreateContext();
        var outlet = new Outlet(socket, context);
        Bytes32 challenge = Bytes32.random(challenges);
        var conversation = new Conversation(market, challenge, outlet, connections, settlement);
        socket.exceptionHandler(failure -> outlet.refuse("a message is one text of at most 1 MiB"));
        socket.binaryMessageHandler(bytes -> outlet.refuse("messages are text"));
        // The pause keeps a connection's messages in order, and lets no sender queue more than one.
        socket.textMessageHandler(text -> {
            socket.pause();
            workers.executeBlocking(Executors.callable(() -> conversation.receive(text)), false)
                    .onFailure(failure -> {
                        LOG.warn("cannot handle an agent's message", failure);
                        outlet.refuse("the coordinator failed; connect again");
                    })
                    .onComplete(done -> socket.resume());
        });
        long timer = vertx.setTimer(HELLO_WITHIN.toMillis(), id -> {
            if (!conversation.hasOwner()) {
                outlet.refuse("no hello came within " + HELLO_WITHIN.toSeconds() + " s");
            }
        });
        outlet.whenClosed(() -> vertx.cancelTimer(timer));
        outlet.send(new ToAgent.Challenge(challenge));
    }
}
