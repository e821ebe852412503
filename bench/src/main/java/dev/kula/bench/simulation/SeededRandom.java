package dev.kula.bench.simulation;

import java.util.List;
import java.util.SplittableRandom;

/** All of a run's chance, from its seed. */
record SeededRandom(SplittableRandom random) {
    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    /** Both ends included. */
    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
