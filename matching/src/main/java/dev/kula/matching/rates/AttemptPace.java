package dev.kula.matching.rates;

import dev.kula.matching.search.TimeBudget;

/** What an attempt may spend: the time between two shares of the limit, and a number of steps. */
record AttemptPace(TimeBudget budget, double start, double end, long mostSteps) {
    /** A search starts slowly, while its code is being compiled. */
    private static final double GRACE = 0.15;

    boolean isOver(long steps) {
        return steps > mostSteps || budget.spent() >= end;
    }

    /** Whether time has run further than this share of the work. Never, without a time limit. */
    boolean isBehind(double done) {
        return budget.spent() - start > (done + GRACE) * (end - start);
    }
}
