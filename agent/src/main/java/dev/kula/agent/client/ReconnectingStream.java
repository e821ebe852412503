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
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the agent connected to the coordinator. What is sent while it is down is dropped, never queued: a secret that
 * was safe to send a while ago may not be now, so after each welcome the seats say again what still holds.
 */
public final class ReconnectingStream implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReconnectingStream.class);
    private static final Duration LONGEST_HANDSHAKE = Duration.ofSeconds(20);
    private static final Duration QUIET = Duration.ofSeconds(20);
    private static final Duration FIRST_RETRY = Duration.ofMillis(250);
    private static final Duration SLOWEST_RETRY = Duration.ofSeconds(4);

    private final NetworkConfig network;
    private final Signer signer;
    private @Nullable Session session;
    private @Nullable Thread reader;

    /** Hears what the coordinator says. The next message is read only once a call returns. */
    @FunctionalInterface
    public interface Listener {
        void hear(MessageToAgent message) throws InterruptedException;
    }

    private record Session(WebSocketConnection connection, Bytes32 challenge, AtomicLong sequence) {}

    public ReconnectingStream(NetworkConfig network, Signer signer) {
        this.network = network;
        this.signer = signer;
    }

    /**
     * Connects, and connects again whenever the connection ends.
     *
     * @param onDeath told of an error that ended the link's thread. Nothing that a coordinator sends ends it.
     */
    public synchronized void start(Listener listener, Consumer<Throwable> onDeath) {
        reader = Thread.ofVirtual()
                .name("link " + signer.address().brief())
                .uncaughtExceptionHandler((thread, cause) -> onDeath.accept(cause))
                .start(() -> stayConnected(listener));
    }

    /** Returns at once, whatever the coordinator does. */
    public synchronized void send(MessageToCoordinator message) {
        if (session != null) {
            long sequence = session.sequence().getAndIncrement();
            session.connection()
                    .send(Json.write(
                            SignedEnvelope.seal(message, network.market(), session.challenge(), sequence, signer)));
        }
    }

    private synchronized void greet(Session next) {
        session = next;
        send(new MessageToCoordinator.Hello());
    }

    /** Closing may wait, so it happens outside the monitor that sending takes. */
    private void hangUp(WebSocketConnection connection) {
        synchronized (this) {
            session = null;
        }
        connection.close();
    }

    private void stayConnected(Listener listener) {
        Duration retry = FIRST_RETRY;
        try {
            while (true) {
                try {
                    var connection = WebSocketConnection.open(network.coordinator(), LONGEST_HANDSHAKE);
                    try {
                        while (true) {
                            if (receive(connection, listener) instanceof MessageToAgent.Welcome) {
                                retry = FIRST_RETRY;
                            }
                        }
                    } finally {
                        hangUp(connection);
                    }
                } catch (IOException | MalformedJsonException e) {
                    if (retry.equals(FIRST_RETRY)) {
                        LOG.warn(
                                "no link to the coordinator at {}: {}; trying again",
                                network.coordinator(),
                                e instanceof IOException ? e.getMessage() : "it sent a malformed message");
                    }
                } catch (RuntimeException e) {
                    // A message that could end this thread would let the coordinator stop the agent in mid-swap.
                    LOG.error("connecting again after a fault", e);
                }
                Thread.sleep(retry);
                retry = Collections.min(List.of(retry.multipliedBy(2), SLOWEST_RETRY));
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private MessageToAgent receive(WebSocketConnection connection, Listener listener)
            throws IOException, InterruptedException {
        MessageToAgent message = Json.read(connection.receive(QUIET), MessageToAgent.class);
        if (message instanceof MessageToAgent.Challenge(Bytes32 nonce)) {
            greet(new Session(connection, nonce, new AtomicLong()));
        } else if (message instanceof MessageToAgent.Problem(String detail)) {
            listener.hear(new MessageToAgent.Problem(CoordinatorClient.clip(detail)));
        } else {
            listener.hear(message);
        }
        return message;
    }

    /** Waits up to two seconds for what was sent to leave. */
    @Override
    public void close() {
        Session last;
        synchronized (this) {
            last = session;
            if (reader != null) {
                reader.interrupt();
            }
        }
        if (last != null) {
            hangUp(last.connection());
        }
    }
}
