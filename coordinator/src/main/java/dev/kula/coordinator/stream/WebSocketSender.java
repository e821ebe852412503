package dev.kula.coordinator.stream;

import dev.kula.coordinator.cluster.AgentConnection;
import dev.kula.coordinator.limits.ClientConnection;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import io.vertx.core.Context;
import io.vertx.core.Promise;
import io.vertx.core.http.ServerWebSocket;

/** The sending half of a connection. Any thread may use it, and messages leave in the order of the calls. */
final class WebSocketSender implements AgentConnection {

    private static final short POLICY_VIOLATION = 1008;

    private final ServerWebSocket socket;
    private final Context context;
    private final Promise<Void> closed = Promise.promise();
    private final ClientConnection client;

    WebSocketSender(ServerWebSocket socket, Context context, ClientConnection client) {
        this.client = client;
        this.socket = socket;
        this.context = context;
        socket.closeHandler(ignored -> closed.tryComplete());
    }

    /** An agent that does not read is disconnected. It is sent what it needs when it reconnects. */
    @Override
    public void send(MessageToAgent message) {
        sendText(Json.write(message));
    }

    void sendText(String text) {
        context.runOnContext(ignored -> client.sending(text.length(), socket.writeTextMessage(text)));
    }

    @Override
    public void refuse(String why) {
        if (!isClosed()) {
            send(new MessageToAgent.Problem(why));
            close();
        }
    }

    boolean isClosed() {
        return closed.future().isComplete();
    }

    void whenClosed(Runnable action) {
        closed.future().onComplete(ignored -> action.run());
    }

    private void close() {
        if (closed.tryComplete()) {
            context.runOnContext(ignored -> {
                client.startClock();
                socket.close(POLICY_VIOLATION);
            });
        }
    }
}
