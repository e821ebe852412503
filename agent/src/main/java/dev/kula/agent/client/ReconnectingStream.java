package dev.kula.agent.client;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.json.MalformedJsonException;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.message.SignedEnvelope;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the agent connected to the coordinator. A message that is sent while the connection is down is dropped, not
 * queued, because a secret that was safe to send earlier may no longer be. After each reconnection the seats resend
 * whatever still applies.
 */
public final class ReconnectingStream implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReconnectingStream.class);
    private static final Duration LONGEST_HANDSHAKE = Duration.ofSeconds(20);
    private static final Duration QUIET = Duration.ofSeconds(20);
    private static final Duration FIRST_RETRY = Duration.ofMillis(250);
    private static final Duration SLOWEST_RETRY = Duration.ofSeconds(4);
    private static final Pattern WRONG_SIGNATURE =
            Pattern.compile("the signature is not .{0,100} market (0x[0-9a-f]{64})");

    private final NetworkConfig network;
    private final Signer signer;
    private @Nullable Session session;
    private @Nullable Thread reader;
    private volatile boolean isClosed;

    /** Receives the coordinator's messages. The next message is read only after the call returns. */
    @FunctionalInterface
    public interface MessageListener {
        void hear(MessageToAgent message) throws InterruptedException;
    }

    private record Session(WebSocketConnection connection, Bytes32 challenge, AtomicLong sequence) {}

    public ReconnectingStream(NetworkConfig network, Signer signer) {
        this.network = network;
        this.signer = signer;
    }

    /**
     * Connects, and reconnects whenever the connection ends.
     *
     * @param onDisconnected hears why the link broke or could not be made, once however many attempts follow
     * @param onFatalError called if an error kills the reading thread. Nothing that a coordinator sends can cause that.
     */
    public synchronized void start(
            MessageListener listener, Consumer<String> onDisconnected, Consumer<Throwable> onFatalError) {
        if (network.isCoordinatorExposed()) {
            LOG.warn(
                    "the coordinator at {} is reached over plain HTTP, so others on the network can read and block"
                            + " this agent's messages; ask its operator for an https:// address",
                    network.coordinator());
        }
        reader = Thread.ofVirtual()
                .name("link " + signer.address().brief())
                .uncaughtExceptionHandler((thread, cause) -> onFatalError.accept(cause))
                .start(() -> stayConnected(listener, onDisconnected));
    }

    /** Sends without blocking, and returns false if it dropped the message for want of a connection. */
    public synchronized boolean send(MessageToCoordinator message) {
        if (session != null) {
            long sequence = session.sequence().getAndIncrement();
            session.connection()
                    .send(Json.write(
                            SignedEnvelope.seal(message, network.market(), session.challenge(), sequence, signer)));
        }
        return session != null;
    }

    private synchronized void greet(Session next) {
        session = next;
        send(MessageToCoordinator.Hello.of(network));
    }

    /** Closing can block, so it happens outside the monitor that {@link #send} needs. */
    private void disconnect(WebSocketConnection connection) {
        synchronized (this) {
            session = null;
        }
        connection.close();
    }

    private void stayConnected(MessageListener listener, Consumer<String> onDisconnected) {
        Duration retry = FIRST_RETRY;
        try {
            while (true) {
                try {
                    var connection =
                            WebSocketConnection.open(network.coordinator(), network.caCert(), LONGEST_HANDSHAKE);
                    try {
                        while (true) {
                            if (receive(connection, listener) instanceof MessageToAgent.Welcome) {
                                retry = FIRST_RETRY;
                            }
                        }
                    } finally {
                        disconnect(connection);
                    }
                } catch (IOException | MalformedJsonException e) {
                    // Closing ends the connection too, and the reader may see that before it sees its interrupt.
                    if (isClosed) {
                        return;
                    }
                    if (retry.equals(FIRST_RETRY)) {
                        String cause = e instanceof IOException
                                ? String.valueOf(e.getMessage())
                                : "it sent a malformed message";
                        LOG.warn("no link to the coordinator at {}: {}; trying again", network.coordinator(), cause);
                        onDisconnected.accept(cause);
                    }
                } catch (RuntimeException e) {
                    // If a message could kill this thread, the coordinator could stop the agent in the middle of a
                    // swap.
                    LOG.error("connecting again after a fault", e);
                }
                Thread.sleep(retry);
                retry = Collections.min(List.of(retry.multipliedBy(2), SLOWEST_RETRY));
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private MessageToAgent receive(WebSocketConnection connection, MessageListener listener)
            throws IOException, InterruptedException {
        MessageToAgent message = Json.read(connection.receive(QUIET), MessageToAgent.class);
        if (message instanceof MessageToAgent.Challenge(Bytes32 nonce)) {
            greet(new Session(connection, nonce, new AtomicLong()));
        } else if (message instanceof MessageToAgent.Problem(String detail)) {
            listener.hear(new MessageToAgent.Problem(explain(detail)));
        } else {
            listener.hear(message);
        }
        return message;
    }

    /** A coordinator of another market can tell only that the signature is wrong, but it names its own market. */
    private String explain(String problem) {
        Matcher named = WRONG_SIGNATURE.matcher(problem);
        return named.matches() && !named.group(1).equals(network.market().toString())
                ? "it serves market " + named.group(1) + ", but this agent's network file names " + network.market()
                        + "; after a devnet restarts, restart its coordinator and agents too, and otherwise run kula join"
                : CoordinatorClient.clip(problem);
    }

    /** Waits up to two seconds for pending messages to be written. */
    @Override
    public void close() {
        isClosed = true;
        Session last;
        synchronized (this) {
            last = session;
            if (reader != null) {
                reader.interrupt();
            }
        }
        if (last != null) {
            disconnect(last.connection());
        }
    }
}
