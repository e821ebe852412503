package dev.kula.matching.splits;

import java.util.function.BooleanSupplier;

/** Work that may still be done. It is counted in steps, so that with no time limit a market has one result. */
final class Effort {
    private static final int STEPS_BETWEEN_LOOKS = 10_000;

    private final BooleanSupplier outOfTime;
    private long left;
    private long nextLook;

    Effort(long steps, BooleanSupplier outOfTime) {
        this.outOfTime = outOfTime;
        left = steps;
        nextLook = steps;
    }

    void spend(long steps) {
        left -= steps;
    }

    boolean isSpent() {
        if (left <= nextLook) {
            nextLook = left - STEPS_BETWEEN_LOOKS;
            left = outOfTime.getAsBoolean() ? 0 : left;
        }
        return left <= 0;
    }
}
