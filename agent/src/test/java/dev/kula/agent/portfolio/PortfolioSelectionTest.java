package dev.kula.agent.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kula.agent.qubo.Qubo;
import dev.kula.agent.qubo.TabuSearch;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PortfolioSelectionTest {
    private static List<ChainAsset> assets(int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> ChainAsset.nativeOf(new ChainId(i)))
                .toList();
    }

    private static List<BigDecimal> prices(double... values) {
        return Arrays.stream(values).mapToObj(BigDecimal::valueOf).toList();
    }

    @Test
    void aHistoryGivesTheSampleMeansAndCovariancesOfItsReturns() {
        ReturnForecast forecast =
                ReturnForecast.fromHistory(assets(2), List.of(prices(100, 110, 143), prices(10, 10, 9)));

        assertThat(forecast.returns().get(0)).isCloseTo(0.2, within(1e-12));
        assertThat(forecast.returns().get(1)).isCloseTo(-0.05, within(1e-12));
        assertThat(forecast.covariance(0, 0)).isCloseTo(0.02, within(1e-12));
        assertThat(forecast.covariance(0, 1)).isCloseTo(-0.01, within(1e-12));
    }

    @Test
    void theLeastEnergyIsTheBestPortfolioOfExactlySoManyAssets() {
        for (int seed = 0; seed < 100; seed++) {
            var random = new Random(seed);
            int size = random.nextInt(2, 11);
            int count = random.nextInt(1, size + 1);
            double aversion = random.nextInt(4) * random.nextDouble(100);
            ReturnForecast forecast = ReturnForecast.fromHistory(
                    assets(size),
                    Stream.generate(() -> prices(random.doubles(6, 90, 110).toArray()))
                            .limit(size)
                            .toList());
            List<BitSet> all = LongStream.range(0, 1L << size)
                    .mapToObj(bits -> BitSet.valueOf(new long[] {bits}))
                    .toList();
            BitSet best = all.stream()
                    .filter(held -> held.cardinality() == count)
                    .min(Comparator.comparingDouble(
                            held -> aversion / 2 * variance(forecast, held) - mean(forecast, held)))
                    .orElseThrow();
            Qubo qubo = new PortfolioSelection(forecast, aversion, count).qubo();

            assertThat(Collections.min(all, Comparator.comparing(qubo::energy)))
                    .as("seed %d", seed)
                    .isEqualTo(best);
            assertThat(TabuSearch.minimise(qubo, 1)).as("seed %d", seed).isEqualTo(best);
        }
    }

    private static double mean(ReturnForecast forecast, BitSet held) {
        return held.stream().mapToDouble(forecast.returns()::get).average().orElseThrow();
    }

    private static double variance(ReturnForecast forecast, BitSet held) {
        return held.stream()
                .boxed()
                .flatMapToDouble(i -> held.stream().mapToDouble(j -> forecast.covariance(i, j)))
                .average()
                .orElseThrow();
    }
}
