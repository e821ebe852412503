package dev.kula.coordinator.stream;

import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.ToAgent;
import io.vertx.core.Context;
import io.vertx.core.Promise;
import io.vertx.core.http.ServerWebSocket;
import java.util.concurrent.atomic.AtomicLong;

/** The sending half of a connection. Any thread may use it, and messages leave in the order of the calls. */
final class Outlet {
    private static final long MOST_UNSENT_CHARS = 8L << 20;
    private static final short POLICY_VIOLATION = 1008;

    private final ServerWebSocket socket;
    private final Context context;
    private final Promise<Void> closed = Promise.promise();
    private final AtomicLong unsent = new AtomicLong();

    Outlet(ServerWebSocket socket, Context context) {
        this.socket = socket;
        this.context = context;
        socket.closeHandler(ignored -> closed.tryComplete());
    }

    /** An agent that does not read is cut off. It gets what it needs when it connects again. */
    void send(ToAgent message) {
        String text = Json.write(message);
        if (unsent.addAndGet(text.length()) > MOST_UNSENT_CHARS) {
            close();
        } else {
            context.runOnContext(
                    ignored -> socket.writeTextMessage(text).onComplete(sent -> unsent.addAndGet(-text.length())));
        }
    }

    /** Says why, and hangs up. */
    void refuse(String why) {
        if (!isClosed()) {
            send(new ToAgent.Problem(why));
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
            context.runOnContext(ignored -> socket.close(POLICY_VIOLATION));
        }
    }
}
