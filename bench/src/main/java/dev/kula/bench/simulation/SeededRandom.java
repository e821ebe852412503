package dev.kula.bench.simulation;

import java.util.List;
import java.util.SplittableRandom;

/** The source of all of a run's randomness. */
record SeededRandom(SplittableRandom generator) {
    /** Even seeds play a market with plain locks alone, and odd ones a market with joint locks. */
    static boolean isJoint(long seed) {
        return seed % 2 != 0;
    }

    static SeededRandom of(long seed) {
        return new SeededRandom(new SplittableRandom(isJoint(seed) ? ~(seed / 2) : seed / 2));
    }

    boolean chance(double probability) {
        return generator.nextDouble() < probability;
    }

    /** A random integer in a range that includes both ends. */
    int between(int least, int most) {
        return generator.nextInt(least, most + 1);
    }

    <T> T pick(List<T> choices) {
        return choices.get(generator.nextInt(choices.size()));
    }
}
