package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * A ban on an owner for no-shows. Each offence doubles the next ban, and each day after a ban has ended forgives one.
 *
 * @param offences those not yet forgiven when this ban began
 * @param swap the last swap that the owner held up
 */
public record NoShowBan(int offences, Instant until, Bytes32 swap) {
    private static final Duration FIRST = Duration.ofMinutes(5);
    private static final int MOST_OFFENCES = 12;

    public static NoShowBan first(Bytes32 swap, Instant now) {
        return of(1, swap, now);
    }

    /** Adds an offence. Swaps that were live at the same time all count, and none shortens the ban. */
    public NoShowBan again(Bytes32 next, Instant now) {
        long forgiven = Math.clamp(Duration.between(until, now).toDays(), 0, offences);
        return of((int) Math.min(offences - forgiven + 1, MOST_OFFENCES), next, now);
    }

    private static NoShowBan of(int offences, Bytes32 swap, Instant now) {
        return new NoShowBan(
                offences, now.truncatedTo(ChronoUnit.SECONDS).plus(FIRST.multipliedBy(1L << (offences - 1))), swap);
    }
}
