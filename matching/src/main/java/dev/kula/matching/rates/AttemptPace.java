package dev.kula.matching.rates;

import dev.kula.matching.search.TimeBudget;

/** What an attempt may spend: the time between two shares of the limit, but no fewer and no more than so many steps. */
record AttemptPace(TimeBudget budget, double start, double end, long leastSteps, long mostSteps) {
    /** A search starts slowly, while its code is being compiled. */
    private static final double GRACE = 0.15;

    private static final long FIRST_STEPS = 500_000;
    private static final long FEWEST_COUNTED_STEPS = 5_000_000;
    private static final long STEPS_A_TRADE = 8_000;

    /** The first attempt takes a few steps however late it is, so that a result is not empty where rings are easy to find. */
    static AttemptPace from(TimeBudget budget, double end, boolean isFirst, RateNetwork network) {
        long most = budget.usesAllItsTime() ? Long.MAX_VALUE : FEWEST_COUNTED_STEPS + STEPS_A_TRADE * network.trades();
        return new AttemptPace(budget, budget.spent(), end, isFirst ? FIRST_STEPS + 4L * network.trades() : -1, most);
    }

    boolean isOver(long steps) {
        return steps > mostSteps || (steps > leastSteps && budget.spent() >= end);
    }

    /** Whether time has run further than this share of the work. Never, without a time limit. */
    boolean isBehind(double done) {
        return budget.spent() - start > (done + GRACE) * (end - start);
    }
}
