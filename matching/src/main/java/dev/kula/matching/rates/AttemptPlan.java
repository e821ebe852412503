package dev.kula.matching.rates;

import java.util.List;
import java.util.Random;

/**
 * How one attempt goes about it.
 *
 * @param margins each pass admits the trades whose margin is at least this; a last pass admits them all
 * @param slack under {@link Aim#TIGHT}, a ring that leaves no more gain than this unused on each trade ends the search
 * @param steps how many trades a search may try for each length of ring
 */
record AttemptPlan(Aim aim, List<Double> margins, double slack, int steps, long seed) {
    enum Aim {
        /** The most demanding trades first, in rings that just clear, so that generosity goes as far as it can. */
        TIGHT,
        /** The largest trades first, in the largest rings. */
        WIDE,
        /** The highest priority first, in the largest rings. */
        SENIOR
    }

    /** The first four plans are the surest. Later ones are drawn by lot. */
    static AttemptPlan draw(int number, Random lot) {
        long seed = lot.nextLong();
        return switch (number) {
            case 0 -> new AttemptPlan(Aim.TIGHT, List.of(0.01, -0.2), 2e-5, 1_000, seed);
            case 1 -> new AttemptPlan(Aim.TIGHT, List.of(0.1, 0.0, -0.2), 2e-5, 1_000, seed);
            case 2 -> new AttemptPlan(Aim.WIDE, List.of(0.0), 0, 500, seed);
            case 3 -> new AttemptPlan(Aim.SENIOR, List.of(), 0, 500, seed);
            default -> {
                Aim aim = number % 4 == 3 ? Aim.WIDE : Aim.TIGHT;
                double first = lot.nextDouble(-0.05, 0.05) * (number % 2 == 0 ? 1 : 6);
                yield new AttemptPlan(aim, List.of(first, first - 0.1, first - 0.4), lot.nextDouble(2e-5), 3_000, seed);
            }
        };
    }
}
