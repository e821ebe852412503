package dev.kula.matching.minimums;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Work that may still be done. It is counted in steps, so that with no time limit a market has one result. */
final class StepBudget {
    private static final int STEPS_BETWEEN_CLOCK_READS = 10_000;

    private final BooleanSupplier outOfTime;
    private final @Nullable StepBudget whole;
    private long left;
    private long nextLook;

    StepBudget(long steps, BooleanSupplier outOfTime) {
        this(steps, outOfTime, null);
    }

    private StepBudget(long steps, BooleanSupplier outOfTime, @Nullable StepBudget whole) {
        this.whole = whole;
        this.outOfTime = outOfTime;
        left = steps;
        nextLook = steps;
    }

    /** A budget of at most so many steps, which also come out of this one. */
    StepBudget part(long steps) {
        return new StepBudget(Math.min(steps, left), outOfTime, this);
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
            nextLook = left - STEPS_BETWEEN_CLOCK_READS;
            left = outOfTime.getAsBoolean() ? 0 : left;
        }
        return left <= 0;
    }
}
