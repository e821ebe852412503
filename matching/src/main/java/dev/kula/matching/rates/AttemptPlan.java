package dev.kula.matching.rates;

import java.util.List;
import java.util.Random;

/**
 * The settings of one {@link GreedyAttempt}.
 *
 * @param margins each pass admits the trades whose margin is at least this; a last pass admits them all
 * @param slack under {@link Ordering#LEAST_SURPLUS}, a ring that leaves no more gain than this unused on each trade ends the search
 * @param steps how many trades a search may try for each length of ring
 * @param leastLegValue a trade with less than this to give, at reference prices, is passed over
 */
record AttemptPlan(Ordering ordering, List<Double> margins, double slack, int steps, long seed, double leastLegValue) {
    enum Ordering {
        /** The most demanding trades first, in rings that leave the least surplus, so that generous offers carry as many others as they can. */
        LEAST_SURPLUS,
        /** The largest trades first, in the largest rings. */
        LARGEST,
        /** The highest priority first, in the largest rings. */
        PRIORITY
    }

    /** The first plan, in a form that gives up a little value for speed. */
    static AttemptPlan forABand(double leastLegValue, long seed) {
        return new AttemptPlan(Ordering.LEAST_SURPLUS, List.of(0.01, -0.2), 6e-5, 500, seed, leastLegValue);
    }

    /** The first four plans are the most reliable. Later ones are drawn at random. */
    static AttemptPlan draw(int number, Random random) {
        long seed = random.nextLong();
        return switch (number) {
            case 0 -> new AttemptPlan(Ordering.LEAST_SURPLUS, List.of(0.01, -0.2), 2e-5, 1_000, seed, 0);
            case 1 -> new AttemptPlan(Ordering.LEAST_SURPLUS, List.of(0.1, 0.0, -0.2), 2e-5, 1_000, seed, 0);
            case 2 -> new AttemptPlan(Ordering.LARGEST, List.of(0.0), 0, 500, seed, 0);
            case 3 -> new AttemptPlan(Ordering.PRIORITY, List.of(), 0, 500, seed, 0);
            default -> {
                Ordering ordering = number % 4 == 3 ? Ordering.LARGEST : Ordering.LEAST_SURPLUS;
                double first = random.nextDouble(-0.05, 0.05) * (number % 2 == 0 ? 1 : 6);
                yield new AttemptPlan(
                        ordering, List.of(first, first - 0.1, first - 0.4), random.nextDouble(2e-5), 3_000, seed, 0);
            }
        };
    }
}
