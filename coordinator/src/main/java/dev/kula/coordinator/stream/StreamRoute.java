package dev.kula.coordinator.stream;

import dev.kula.coordinator.cluster.MessageRouter;
import dev.kula.coordinator.limits.ClientConnection;
import dev.kula.coordinator.limits.ClientLimits;
import dev.kula.coordinator.limits.ConnectionLimiter;
import dev.kula.coordinator.limits.MessageBacklogLimiter;
import dev.kula.coordinator.limits.RateLimiter;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.network.NetworkConfig;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.RoutingContext;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.concurrent.Executors;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Handles {@code /api/v1/stream}. It has its own workers, so a flood of offers never delays a settlement message. */
public final class StreamRoute implements Handler<RoutingContext> {
    private static final Logger LOG = LoggerFactory.getLogger(StreamRoute.class);
    private static final int WORKERS = 4;
    private static final long RETRY_MILLIS = 100;
    private static final Pattern WATCH = Pattern.compile("\\s*\\{\\s*\"type\"\\s*:\\s*\"watch\"\\s*}\\s*");

    private final Vertx vertx;
    private final WorkerExecutor workers;
    private final NetworkConfig network;
    private final MessageRouter router;
    private final ViewerBroadcaster viewers;

    private final RateLimiter<String> addresses;
    private final RateLimiter<Address> owners;
    private final MessageBacklogLimiter backlog = new MessageBacklogLimiter();
    private final RandomGenerator challenges = new SecureRandom();

    private record Client(
            ServerWebSocket socket,
            ClientConnection connection,
            WebSocketSender webSocket,
            AgentMessageHandler handler) {}

    public StreamRoute(
            Vertx vertx, NetworkConfig network, MessageRouter router, ViewerBroadcaster viewers, ClientLimits limits) {
        this.vertx = vertx;
        this.workers = vertx.createSharedWorkerExecutor("coordinator stream", WORKERS);
        this.network = network;
        this.router = router;
        this.viewers = viewers;

        this.addresses = new RateLimiter<>("address", limits.addressRate(), System::nanoTime);
        this.owners = new RateLimiter<>("owner", limits.ownerRate(), System::nanoTime);
    }

    @Override
    public void handle(RoutingContext request) {
        if (!request.request().canUpgradeToWebSocket()) {
            throw new RequestRefusedException(
                    ProblemType.MALFORMED, "the stream is a WebSocket, and the request asks for no upgrade");
        }
        request.request().toWebSocket().onSuccess(socket -> converse(socket, ConnectionLimiter.clientOf(request)));
    }

    private void converse(ServerWebSocket socket, ClientConnection connection) {
        var webSocket = new WebSocketSender(socket, vertx.getOrCreateContext(), connection);
        Bytes32 challenge = Bytes32.random(challenges);
        var client = new Client(
                socket, connection, webSocket, new AgentMessageHandler(network, challenge, webSocket, router));
        socket.exceptionHandler(failure -> webSocket.refuse("a message is one text of at most 1 MiB"));
        socket.binaryMessageHandler(bytes -> webSocket.refuse("messages are text"));
        // The pause keeps a connection's messages in order, and lets no sender queue more than one.
        socket.textMessageHandler(text -> {
            socket.pause();
            receiveInTurn(client, text);
        });
        connection.startClock();
        webSocket.send(new MessageToAgent.Challenge(challenge));
    }

    /** A message over a rate limit waits. Dropping it could get an agent that is only busy named a no-show. */
    private void receiveInTurn(Client client, String text) {
        Address owner = client.handler().owner();
        if (client.webSocket().isClosed()) {
            client.socket().resume();
        } else if ((owner == null || owners.take(owner))
                && addresses.take(client.connection().address())
                && backlog.enter(text.length())) {
            if (owner == null && WATCH.matcher(text).matches()) {
                watch(client, text);
            } else {
                receive(client, text);
            }
        } else {
            vertx.setTimer(RETRY_MILLIS, id -> receiveInTurn(client, text));
        }
    }

    private void watch(Client client, String text) {
        viewers.add(client.webSocket());
        client.connection().becomeViewer();
        readOn(client, text);
    }

    private void readOn(Client client, String handled) {
        backlog.leave(handled.length());
        client.connection().consumed(framed(handled));
        client.socket().resume();
    }

    private void receive(Client client, String text) {
        workers.executeBlocking(Executors.callable(() -> client.handler().receive(text)), false)
                .onFailure(failure -> {
                    LOG.warn("cannot handle an agent's message", failure);
                    client.webSocket().refuse("the coordinator failed; connect again");
                })
                .onComplete(done -> {
                    if (client.handler().owner() != null && !client.webSocket().isClosed()) {
                        client.connection().becomeAgent();
                    }
                    readOn(client, text);
                });
    }

    /** A slight overestimate of a message's bytes on the wire. The excess also clears the count of any pings. */
    private static long framed(String text) {
        int bytes = text.getBytes(StandardCharsets.UTF_8).length;
        return bytes + bytes / 512 + 64L;
    }
}
