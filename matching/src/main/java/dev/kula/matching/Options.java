package dev.kula.matching;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to search. Start from {@link #DEFAULT}.
 *
 * @param maxLegs the most legs in one swap, relays not counted; or {@link #NO_CAP}
 * @param timeLimit when to stop with what has been found; with null, one market and seed always give one result
 */
public record Options(int maxLegs, @Nullable Duration timeLimit, long seed, Solver solver) {
    public static final int NO_CAP = 0;

    /** At most 8 legs, no time limit, seed 1. */
    public static final Options DEFAULT = new Options(8, null, 1, Solver.BEST);

    public Options {
        Require.that(maxLegs == NO_CAP || maxLegs >= 2, "a swap has at least 2 legs, so %s is no cap", maxLegs);
        Require.that(timeLimit == null || timeLimit.isPositive(), "%s must be above zero", "the time limit");
    }

    public Options withMaxLegs(int legs) {
        return new Options(legs, timeLimit, seed, solver);
    }

    public Options withTimeLimit(@Nullable Duration limit) {
        return new Options(maxLegs, limit, seed, solver);
    }

    public Options withSeed(long newSeed) {
        return new Options(maxLegs, timeLimit, newSeed, solver);
    }

    public Options withSolver(Solver newSolver) {
        return new Options(maxLegs, timeLimit, seed, newSolver);
    }
}
