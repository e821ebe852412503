package dev.kula.agent.qubo;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TabuSearchTest {
    /** Sparse to dense, with few or many ties, and every fourth under a penalty that holds a count of bits. */
    private static long[][] matrix(int seed) {
        var random = new Random(seed);
        int size = 20 - seed % 20;
        double density = random.nextDouble(0.1, 1.1);
        int range = random.nextBoolean() ? 2 : 1000;
        long penalty = seed / 20 % 4 == 3 ? 20L * range : 0;
        int count = random.nextInt(size + 1);
        long[][] weights = new long[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                weights[i][j] = (random.nextDouble() < density ? random.nextInt(-range, range + 1) : 0)
                        + penalty * (i == j ? 1 - 2 * count : 2);
            }
        }
        return weights;
    }

    private static Qubo quboOf(long[][] weights) {
        List<Qubo.Term> terms = new ArrayList<>();
        for (int i = 0; i < weights.length; i++) {
            for (int j = i; j < weights.length; j++) {
                if (weights[i][j] != 0) {
                    terms.add(new Qubo.Term(i, j, BigDecimal.valueOf(weights[i][j], 2)));
                }
            }
        }
        return new Qubo(weights.length, terms);
    }

    /** Each setting's energy is that of the setting without its lowest bit, plus what that bit adds. */
    private static long leastByEnumeration(long[][] weights) {
        long[] energies = new long[1 << weights.length];
        for (int bits = 1; bits < energies.length; bits++) {
            long[] row = weights[Integer.numberOfTrailingZeros(bits)];
            energies[bits] = energies[bits & (bits - 1)];
            for (int rest = bits; rest != 0; rest &= rest - 1) {
                energies[bits] += row[Integer.numberOfTrailingZeros(rest)];
            }
        }
        return Arrays.stream(energies).min().orElseThrow();
    }

    @Test
    void itEqualsEnumerationOnTwoHundredProblemsOfUpToTwentyBits() {
        for (int seed = 0; seed < 200; seed++) {
            long[][] weights = matrix(seed);
            Qubo qubo = quboOf(weights);

            assertThat(qubo.energy(TabuSearch.minimise(qubo, 1)))
                    .as("seed %d", seed)
                    .isEqualByComparingTo(BigDecimal.valueOf(leastByEnumeration(weights), 2));
        }
    }

    @Test
    void bitsThatNoTermNamesStayClear() {
        var qubo = new Qubo(1_000_000, List.of(new Qubo.Term(7, 999_999, BigDecimal.ONE.negate())));

        assertThat(TabuSearch.minimise(qubo, 1).stream()).containsExactly(7, 999_999);
        assertThat(TabuSearch.minimise(new Qubo(3, List.of()), 1, Duration.ofDays(1))
                        .isEmpty())
                .isTrue();
    }

    @Test
    void aSmallProblemIsSolvedHoweverShortTheLimit() {
        long[][] weights = matrix(64);
        Qubo qubo = quboOf(weights);

        assertThat(qubo.energy(TabuSearch.minimise(qubo, 1, Duration.ZERO)))
                .isEqualByComparingTo(BigDecimal.valueOf(leastByEnumeration(weights), 2));
    }

    @Test
    void aSeedGivesTheSameBitsEachTime() {
        Qubo tied = quboOf(matrix(0));

        assertThat(TabuSearch.minimise(tied, 5)).isEqualTo(TabuSearch.minimise(tied, 5));
    }
}
