package dev.kula.chain.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MinedAttemptCounterTest {
    private static final String CLAIM = "claim 0x01";

    private Instant now = Instant.EPOCH;
    private final MinedAttemptCounter attempts =
            new MinedAttemptCounter(Duration.ofSeconds(1), Duration.ofSeconds(120), () -> now);

    private void revert(long nonce, int legs) {
        var call =
                new UnsignedCall(Collections.nCopies(legs, CLAIM), Address.ZERO, BigInteger.ZERO, "0x", 1, Instant.MAX);
        var claim = new QueuedTransaction(nonce, call, new GasFees(BigInteger.ONE, BigInteger.ONE), "0x", now);
        attempts.noteMined(claim);
        attempts.noteReverted(claim);
    }

    private long secondsToWait() {
        Instant start = now;
        while (!attempts.mayRepeat(CLAIM)) {
            now = now.plusSeconds(1);
        }
        return Duration.between(start, now).toSeconds();
    }

    @Test
    void aRevertCountsOnceWhateverItsLegsAndHoweverManyForksReportIt() {
        IntStream.range(0, 5).forEach(fork -> revert(0, 16));

        assertThat(secondsToWait()).isEqualTo(1);
    }

    @Test
    void aClaimsWaitDoublesUpToATwelfthOfTheReactionTime() {
        IntStream.range(0, 3).forEach(nonce -> revert(nonce, 1));
        assertThat(secondsToWait()).isEqualTo(4);

        IntStream.range(3, 20).forEach(nonce -> revert(nonce, 1));

        assertThat(secondsToWait()).isEqualTo(10);
    }
}
