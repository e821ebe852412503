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

/** {@code /api/v1/stream}. It has workers of its own, so a flood of offers never delays a settlement message. */
public final class StreamRoute implements Handler<RoutingContext> {
    private static final Logger LOG = LoggerFactory.getLogger(StreamRoute.class);
    private static final int WORKERS = 4;
    private static final long RETRY_MILLIS = 100;
    private static final Pattern WATCH = Pattern.compile("\\s*\\{\\s*\"type\"\\s*:\\s*\"watch\"\\s*}\\s*");

    private final Vertx vertx;
    private final WorkerExecutor workers;
    private final Bytes32 market;
    private final MessageRouter switchboard;
    private final ViewerBroadcaster viewers;

    private final RateLimiter<String> addresses;
    private final RateLimiter<Address> owners;
    private final MessageBacklogLimiter backlog = new MessageBacklogLimiter();
    private final RandomGenerator challenges = new SecureRandom();

    private record Client(
            ServerWebSocket socket,
            ClientConnection visitor,
            WebSocketSender outlet,
            AgentMessageHandler conversation) {}

    public StreamRoute(
            Vertx vertx, Bytes32 market, MessageRouter switchboard, ViewerBroadcaster viewers, ClientLimits limits) {
        this.vertx = vertx;
        this.workers = vertx.createSharedWorkerExecutor("coordinator stream", WORKERS);
        this.market = market;
        this.switchboard = switchboard;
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
        request.request().toWebSocket().onSuccess(socket -> converse(socket, ConnectionLimiter.visitorOf(request)));
    }

    private void converse(ServerWebSocket socket, ClientConnection visitor) {
        var outlet = new WebSocketSender(socket, vertx.getOrCreateContext(), visitor);
        Bytes32 challenge = Bytes32.random(challenges);
        var client =
                new Client(socket, visitor, outlet, new AgentMessageHandler(market, challenge, outlet, switchboard));
        socket.exceptionHandler(failure -> outlet.refuse("a message is one text of at most 1 MiB"));
        socket.binaryMessageHandler(bytes -> outlet.refuse("messages are text"));
        // The pause keeps a connection's messages in order, and lets no sender queue more than one.
        socket.textMessageHandler(text -> {
            socket.pause();
            receiveInTurn(client, text);
        });
        visitor.startClock();
        outlet.send(new MessageToAgent.Challenge(challenge));
    }

    /** A message past a rate waits. Dropping it could make a no-show of an agent that is only busy. */
    private void receiveInTurn(Client client, String text) {
        Address owner = client.conversation().owner();
        if (client.outlet().isClosed()) {
            client.socket().resume();
        } else if ((owner == null || owners.take(owner))
                && addresses.take(client.visitor().address())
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
        viewers.add(client.outlet());
        client.visitor().becomeViewer();
        readOn(client, text);
    }

    private void readOn(Client client, String handled) {
        backlog.leave(handled.length());
        client.visitor().consumed(framed(handled));
        client.socket().resume();
    }

    private void receive(Client client, String text) {
        workers.executeBlocking(Executors.callable(() -> client.conversation().receive(text)), false)
                .onFailure(failure -> {
                    LOG.warn("cannot handle an agent's message", failure);
                    client.outlet().refuse("the coordinator failed; connect again");
                })
                .onComplete(done -> {
                    if (client.conversation().owner() != null
                            && !client.outlet().isClosed()) {
                        client.visitor().becomeAgent();
                    }
                    readOn(client, text);
                });
    }

    /** A little more than the text and its frames' headers, so that pings do not add up either. */
    private static long framed(String text) {
        int bytes = text.getBytes(StandardCharsets.UTF_8).length;
        return bytes + bytes / 512 + 64L;
    }
}
