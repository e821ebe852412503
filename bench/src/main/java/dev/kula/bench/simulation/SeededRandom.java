package dev.kula.bench.simulation;

import java.util.List;
import java.util.SplittableRandom;

/** The source of all of a run's randomness. */
record SeededRandom(SplittableRandom generator) {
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
