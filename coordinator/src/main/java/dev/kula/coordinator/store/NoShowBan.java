package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * An owner's record of no-shows. Each doubles the next bar, and each day after a bar has ended forgives one.
 *
 * @param offences those not yet forgiven when this bar began
 * @param swap the last that it held up
 */
public record NoShowBan(int offences, Instant until, Bytes32 swap) {
    private static final Duration FIRST = Duration.ofMinutes(5);
    private static final int MOST_OFFENCES = 12;

    public static NoShowBan first(Bytes32 swap, Instant now) {
        return of(1, swap, now);
    }

    /** Swaps that were under way together all count, but none shortens a bar. */
    public NoShowBan again(Bytes32 next, Instant now) {
        long forgiven = Math.clamp(Duration.between(until, now).toDays(), 0, offences);
        return of((int) Math.min(offences - forgiven + 1, MOST_OFFENCES), next, now);
    }

    private static NoShowBan of(int offences, Bytes32 swap, Instant now) {
        return new NoShowBan(
                offences, now.truncatedTo(ChronoUnit.SECONDS).plus(FIRST.multipliedBy(1L << (offences - 1))), swap);
    }
}
