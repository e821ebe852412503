package dev.kula.agent.client;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.offer.OfferCancellation;
import java.io.IOException;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Answers that would never end. The timeout only stops a test that would otherwise hang. */
@Timeout(60)
class CoordinatorClientTest {
    private static final String OK = "HTTP/1.1 200 OK\r\n";
    private static final OfferCancellation CANCELLATION =
            OfferCancellation.of(Bytes32.keccak256("offer"), Signer.random(new Random(1)));

    private static RawServer answering(String status, String body) throws IOException {
        return new RawServer(peer -> peer.write("HTTP/1.1 " + status + "\r\nConnection: close\r\nContent-Length: "
                + body.length() + "\r\n\r\n" + body));
    }

    @Test
    void hangsUpOnAnEndlessBody() throws IOException {
        try (var server = new RawServer(peer -> {
            peer.write(OK + "\r\n");
            peer.forEver(" ".repeat(1 << 16), 0);
        })) {
            assertThatThrownBy(() -> new CoordinatorClient(server.address()).cancel(CANCELLATION))
                    .isInstanceOf(CoordinatorException.class)
                    .hasMessageContaining("too long");
            server.hungUp.join();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {OK + "\r\n", OK + "X-Slow: "})
    void hangsUpOnAnAnswerThatTrickles(String start) throws IOException {
        try (var server = new RawServer(peer -> {
            peer.write(start);
            peer.forEver("x", 20);
        })) {
            assertThatThrownBy(
                            () -> new CoordinatorClient(server.address(), Duration.ofSeconds(1)).cancel(CANCELLATION))
                    .hasMessageContaining("did not finish its answer");
            server.hungUp.join();
        }
    }

    @Test
    void givesUpOnSmallPagesThatNeverEnd() throws IOException {
        try (var server = answering("200 OK", "{\"items\":[],\"next\":\"more\"}")) {
            assertThatThrownBy(() -> new CoordinatorClient(server.address(), Duration.ofMillis(300)).swaps())
                    .hasMessageContaining("did not finish its answer");
        }
    }

    @Test
    void givesUpOnLargePagesThatNeverEnd() throws IOException {
        try (var server = answering("200 OK", "{\"items\":[\"" + "x".repeat(1 << 19) + "\"],\"next\":\"more\"}")) {
            assertThatThrownBy(() -> new CoordinatorClient(server.address()).swaps())
                    .hasMessageContaining("too long");
        }
    }

    @Test
    void shortensALongRefusal() throws IOException {
        try (var server = answering("422 No", "{\"detail\":\"" + "x".repeat(50_000) + "\"}")) {
            assertThatThrownBy(() -> new CoordinatorClient(server.address()).cancel(CANCELLATION))
                    .message()
                    .startsWith("the coordinator refused: xxx")
                    .hasSizeLessThan(2_000);
        }
    }
}
