package dev.kula.chain.queue;

import dev.kula.chain.TransactionPurpose;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Counts the mined calls for each purpose, to back off retries. A call that is requested again after it was mined has
 * failed: it reverted, or another program with the same key used its nonce.
 */
final class MinedAttemptCounter {
    private static final int PURPOSES_REMEMBERED = 4096;
    private static final int MOST_DOUBLINGS = 10;
    /** Others can make a claim revert in blocks that they then undo, so no count of reverts may use up its time. */
    private static final int CLAIMS_IN_A_REACTION_TIME = 12;

    private final Duration blockTime;
    private final Duration longestClaimWait;
    private final InstantSource clock;
    private final LinkedHashMap<String, Attempts> byPurpose = new LinkedHashMap<>();

    private record Attempts(int count, int reverts, long lastNonce, Instant notedAt) {}

    MinedAttemptCounter(Duration blockTime, Duration reactionTime, InstantSource clock) {
        this.longestClaimWait = Collections.max(List.of(blockTime, reactionTime.dividedBy(CLAIMS_IN_A_REACTION_TIME)));
        this.blockTime = blockTime;
        this.clock = clock;
    }

    /** Noting a transaction twice counts once. */
    void noteMined(QueuedTransaction transaction) {
        for (String purpose : transaction.call().purposes()) {
            Attempts earlier = byPurpose.get(purpose);
            if (earlier == null || earlier.lastNonce() < transaction.nonce()) {
                int reverts = earlier == null ? 0 : earlier.reverts();
                byPurpose.putLast(
                        purpose, new Attempts(count(purpose) + 1, reverts, transaction.nonce(), clock.instant()));
            }
        }
        while (byPurpose.size() > PURPOSES_REMEMBERED) {
            byPurpose.pollFirstEntry();
        }
    }

    /** The legs of a joint lock share a purpose, and a fork can report one transaction again. Neither adds a revert. */
    void noteReverted(QueuedTransaction transaction) {
        for (String purpose : Set.copyOf(transaction.call().purposes())) {
            byPurpose.computeIfPresent(
                    purpose,
                    (same, seen) -> new Attempts(
                            seen.count(),
                            Math.min(seen.count(), seen.reverts() + 1),
                            seen.lastNonce(),
                            seen.notedAt()));
        }
    }

    /** For a call that is requested again, how many attempts are not known to have reverted, and so lost their nonce. */
    int lostNonces(UnsignedCall call) {
        return call.purposes().stream()
                .flatMap(purpose -> Stream.ofNullable(byPurpose.get(purpose)))
                .mapToInt(earlier -> earlier.count() - earlier.reverts())
                .max()
                .orElse(0);
    }

    int count(String purpose) {
        Attempts earlier = byPurpose.get(purpose);
        return earlier == null ? 0 : earlier.count();
    }

    /**
     * Each repeat waits twice as long as the last, to save gas. For a claim only reverts count, since a lost nonce costs
     * no gas and others can cause one at will.
     */
    boolean mayRepeat(String purpose) {
        Attempts earlier = byPurpose.get(purpose);
        if (earlier == null) {
            return true;
        }
        boolean isClaim = TransactionPurpose.CLAIM.describes(purpose);
        int failures = isClaim ? earlier.reverts() : earlier.count();
        Duration wait = blockTime.multipliedBy(1L << Math.clamp(failures - 1L, 0, MOST_DOUBLINGS));
        Duration bounded = isClaim ? Collections.min(List.of(wait, longestClaimWait)) : wait;
        return !clock.instant().isBefore(earlier.notedAt().plus(bounded));
    }
}
