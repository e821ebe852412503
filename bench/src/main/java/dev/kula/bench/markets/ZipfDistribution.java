package dev.kula.bench.markets;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;

/**
 * Zipf's law over the numbers below {@code size}.
 *
 * @param flatness number k is drawn in proportion to about 1 / (k + flatness)
 */
record ZipfDistribution(int size, double flatness) {
    int draw(RandomGenerator random) {
        return Math.min(size - 1, (int) (flatness * Math.expm1(random.nextDouble() * Math.log1p(size / flatness))));
    }

    List<Integer> drawDistinct(int count, RandomGenerator random) {
        Set<Integer> drawn = new LinkedHashSet<>();
        while (drawn.size() < Math.min(count, size)) {
            drawn.add(draw(random));
        }
        return List.copyOf(drawn);
    }
}
