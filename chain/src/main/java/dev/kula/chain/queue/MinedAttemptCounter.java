package dev.kula.chain.queue;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;

/**
 * Counts the mined calls for each purpose, to back off retries. A call that is requested again after it was mined has
 * failed.
 */
final class MinedAttemptCounter {
    private static final int PURPOSES_REMEMBERED = 4096;
    private static final int MOST_DOUBLINGS = 10;

    private final Duration blockTime;
    private final InstantSource clock;
    private final LinkedHashMap<String, Attempts> byPurpose = new LinkedHashMap<>();

    private record Attempts(int count, long lastNonce, Instant notAgainBefore) {}

    MinedAttemptCounter(Duration blockTime, InstantSource clock) {
        this.blockTime = blockTime;
        this.clock = clock;
    }

    /** Each repeat waits twice as long as the last. Noting a transaction twice counts once. */
    void noteMined(QueuedTransaction transaction) {
        for (String purpose : transaction.call().purposes()) {
            Attempts earlier = byPurpose.get(purpose);
            if (earlier == null || earlier.lastNonce() < transaction.nonce()) {
                int count = count(purpose);
                Instant next = clock.instant().plus(blockTime.multipliedBy(1L << Math.min(count, MOST_DOUBLINGS)));
                byPurpose.putLast(purpose, new Attempts(count + 1, transaction.nonce(), next));
            }
        }
        while (byPurpose.size() > PURPOSES_REMEMBERED) {
            byPurpose.pollFirstEntry();
        }
    }

    int count(String purpose) {
        Attempts earlier = byPurpose.get(purpose);
        return earlier == null ? 0 : earlier.count();
    }

    boolean mayRepeat(String purpose) {
        Attempts earlier = byPurpose.get(purpose);
        return earlier == null || !clock.instant().isBefore(earlier.notAgainBefore());
    }
}
