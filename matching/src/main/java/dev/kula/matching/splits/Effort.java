package dev.kula.matching.splits;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Work that may still be done. It is counted in steps, so that with no time limit a market has one result. */
final class Effort {
    private static final int STEPS_BETWEEN_LOOKS = 10_000;

    private final BooleanSupplier outOfTime;
    private final @Nullable Effort whole;
    private long left;
    private long nextLook;

    Effort(long steps, BooleanSupplier outOfTime) {
        this(steps, outOfTime, null);
    }

    private Effort(long steps, BooleanSupplier outOfTime, @Nullable Effort whole) {
        this.whole = whole;
        this.outOfTime = outOfTime;
        left = steps;
        nextLook = steps;
    }

    /** At most so many of these steps. */
    Effort part(long steps) {
        return new Effort(Math.min(steps, left), outOfTime, this);
    }

    long left() {
        return left;
    }

    void spend(long steps) {
        left -= steps;
        if (whole != null) {
            whole.spend(steps);
        }
    }

    boolean isSpent() {
        if (left <= nextLook) {
            nextLook = left - STEPS_BETWEEN_LOOKS;
            left = outOfTime.getAsBoolean() ? 0 : left;
        }
        return left <= 0;
    }
}
