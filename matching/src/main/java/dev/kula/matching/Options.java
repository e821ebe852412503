package dev.kula.matching;

import java.math.BigDecimal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to search. Start from {@link #DEFAULT}.
 *
 * @param maxLegs the most legs in one swap, relays not counted; or {@link #NO_CAP}
 * @param timeLimit when to stop with what has been found; with null, one market and seed always give one result
 * @param minValue {@link Solver#BEST} leaves out swaps worth less than this at reference prices; with null, those worth
 *     less than 0.001 that move only divisible assets with stated prices
 */
public record Options(
        int maxLegs,
        @Nullable Duration timeLimit,
        long seed,
        Solver solver,
        @Nullable BigDecimal minValue) {
    public static final int NO_CAP = 0;

    /** At most 8 legs, no time limit, seed 1. */
    public static final Options DEFAULT = new Options(8, null, 1, Solver.BEST, null);

    public Options {
        Preconditions.that(maxLegs == NO_CAP || maxLegs >= 2, "a swap has at least 2 legs, so %s is no cap", maxLegs);
        Preconditions.that(timeLimit == null || timeLimit.isPositive(), "%s must be above zero", "the time limit");
        Preconditions.that(minValue == null || minValue.signum() >= 0, "%s is negative", "the least value of a swap");
    }

    public Options withMaxLegs(int legs) {
        return new Options(legs, timeLimit, seed, solver, minValue);
    }

    public Options withTimeLimit(@Nullable Duration limit) {
        return new Options(maxLegs, limit, seed, solver, minValue);
    }

    public Options withSeed(long newSeed) {
        return new Options(maxLegs, timeLimit, newSeed, solver, minValue);
    }

    public Options withSolver(Solver newSolver) {
        return new Options(maxLegs, timeLimit, seed, newSolver, minValue);
    }

    public Options withMinValue(@Nullable BigDecimal floor) {
        return new Options(maxLegs, timeLimit, seed, solver, floor);
    }
}
