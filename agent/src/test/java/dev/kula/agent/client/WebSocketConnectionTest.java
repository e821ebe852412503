package dev.kula.agent.client;

import static dev.kula.agent.client.RawServer.frame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.seat.SeatFixture;
import dev.kula.protocol.crypto.Signer;
import java.io.IOException;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Streams that would exhaust or hold up an agent. The timeout only stops a test that would otherwise hang. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WebSocketConnectionTest {
    private static final Duration LONG = Duration.ofMinutes(5);
    private static final int TEXT = 0x81;
    private static final int FIRST_PART = 0x01;
    private static final int NEXT_PART = 0x00;
    private static final int LAST_PART = 0x80;
    private static final int PING = 0x89;
    private static final int PONG = 0x8a;

    private static RawServer streaming(RawServer.Script script) throws IOException {
        return new RawServer(peer -> {
            peer.upgrade();
            script.answer(peer);
        });
    }

    @Test
    void hangsUpOnAnEndlessRefusalOfTheHandshake() throws IOException {
        try (var server = new RawServer(peer -> {
            peer.write("HTTP/1.1 200 OK\r\n\r\n");
            peer.forEver(" ".repeat(1 << 16), 0);
        })) {
            assertThatThrownBy(() -> WebSocketConnection.open(server.address(), null, LONG))
                    .hasMessageContaining("too long");
            server.hungUp.join();
        }
    }

    @Test
    void hangsUpOnAHandshakeThatTrickles() throws IOException {
        try (var server = new RawServer(peer -> {
            peer.write("HTTP/1.1 101 Switching Protocols\r\nX-Slow: ");
            peer.forEver("x", 100);
        })) {
            assertThatThrownBy(() -> WebSocketConnection.open(server.address(), null, Duration.ofSeconds(1)))
                    .hasMessage("it does not answer");
            server.hungUp.join();
        }
    }

    @Test
    void joinsTheFramesOfAMessageEvenInsideACharacter() throws Exception {
        String parts = frame(FIRST_PART, "caf\u00c3") + frame(PING, "") + frame(LAST_PART, "\u00a9");
        try (var server = streaming(peer -> peer.write(parts))) {
            assertThat(WebSocketConnection.open(server.address(), null, LONG).receive(LONG))
                    .isEqualTo("caf\u00e9");
        }
    }

    @Test
    void hangsUpOnAnEndlessMessage() throws Exception {
        try (var server = streaming(peer -> {
            peer.write(frame(FIRST_PART, ""));
            peer.forEver(frame(NEXT_PART, "x".repeat(60_000)), 0);
        })) {
            var connection = WebSocketConnection.open(server.address(), null, LONG);
            assertThatThrownBy(() -> connection.receive(LONG)).hasMessageContaining("more than 1 MiB");
            server.hungUp.join();
        }
    }

    @Test
    void givesUpOnAMessageThatTricklesBetweenPongs() throws Exception {
        try (var server = streaming(peer -> {
            peer.write(frame(FIRST_PART, ""));
            peer.forEver(frame(NEXT_PART, "x") + frame(PONG, ""), 5);
        })) {
            var connection = WebSocketConnection.open(server.address(), null, LONG);
            assertThatThrownBy(() -> connection.receive(Duration.ofMillis(200))).hasMessage("it fell silent");
        }
    }

    @Test
    void readsLittleAheadOfTheAgent() throws Exception {
        var written = new AtomicLong();
        String message = frame(TEXT, "x".repeat(60_000));
        try (var server = streaming(peer -> {
            while (true) {
                peer.write(message);
                written.addAndGet(message.length());
            }
        })) {
            var connection = WebSocketConnection.open(server.address(), null, LONG);
            for (int read = 0; read < 20; read++) {
                assertThat(connection.receive(LONG)).hasSize(60_000);
            }
            // The server comes to a stop once the system's own buffers are full.
            for (long before = -1; before != written.get(); Thread.sleep(300)) {
                before = written.get();
                assertThat(before).isLessThan(64 << 20);
            }
        }
    }

    @Test
    void sendingNeverBlocksAndHangsUpOnACoordinatorThatDoesNotRead() throws Exception {
        try (var server = streaming(peer -> {})) {
            var connection = WebSocketConnection.open(server.address(), null, LONG);
            String message = "x".repeat(1 << 16);
            for (int sent = 0; sent < 1_000; sent++) {
                connection.send(message);
            }
            assertThatThrownBy(() -> connection.receive(LONG)).hasMessageContaining("does not read");
        }
    }

    @Test
    void hangsUpOnPingsWhosePongsAreNotRead() throws Exception {
        try (var server =
                streaming(peer -> peer.forEver(frame(PING, "x".repeat(125)).repeat(500), 0))) {
            var connection = WebSocketConnection.open(server.address(), null, LONG);
            assertThatThrownBy(() -> connection.receive(LONG)).hasMessageContaining("does not read");
        }
    }

    @Test
    void theLinkOutlivesAnExceptionAndReportsAnError() throws Exception {
        var heard = new AtomicInteger();
        var fatal = new OutOfMemoryError("from a test");
        var death = new CompletableFuture<Throwable>();
        try (var server = streaming(peer -> peer.write(frame(TEXT, "{\"type\":\"welcome\"}")));
                var link = new ReconnectingStream(
                        SeatFixture.NETWORK.withCoordinator(server.address()), Signer.random(new Random(1)))) {
            link.start(
                    message -> {
                        if (heard.incrementAndGet() == 1) {
                            throw new IllegalStateException("from a test");
                        }
                        throw fatal;
                    },
                    cause -> {},
                    death::complete);

            assertThat(death.get()).isSameAs(fatal);
        }
    }
}
