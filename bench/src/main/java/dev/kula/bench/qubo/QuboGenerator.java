package dev.kula.bench.qubo;

import dev.kula.agent.portfolio.PortfolioSelection;
import dev.kula.agent.portfolio.ReturnForecast;
import dev.kula.agent.qubo.Qubo;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Generates seeded problems. Weights are integers, so both solvers see exactly the same numbers. */
enum QuboGenerator {
    /** A tenth of the pairs, with weights from -100 to 100, as in Beasley's OR-Library sets. */
    sparse,
    /** A weight for every pair. */
    dense,
    /** Maximum cut of a graph with five edges a node, of weight 1 or -1. Its many ties are hard for local search. */
    cut,
    /** The choice of a tenth of the assets, whose returns follow three common factors. */
    portfolio;

    private static final int PERIODS = 120;
    private static final int FACTORS = 3;

    Qubo make(int size, long seed) {
        var random = new Random(seed);
        return switch (this) {
            case sparse -> uniform(size, 0.1, random);
            case dense -> uniform(size, 1, random);
            case cut -> cut(size, random);
            case portfolio -> portfolio(size, random);
        };
    }

    private static Qubo uniform(int size, double density, Random random) {
        List<Qubo.Term> terms = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                if (random.nextDouble() < density) {
                    terms.add(new Qubo.Term(i, j, BigDecimal.valueOf(random.nextInt(-100, 101))));
                }
            }
        }
        return new Qubo(size, terms);
    }

    private static Qubo cut(int size, Random random) {
        List<Qubo.Term> terms = new ArrayList<>();
        for (Qubo.Term edge : uniform(size, 10.0 / size, random).terms()) {
            if (edge.first() != edge.second()) {
                long sign = edge.weight().signum() < 0 ? -1 : 1;
                terms.add(new Qubo.Term(edge.first(), edge.first(), BigDecimal.valueOf(-sign)));
                terms.add(new Qubo.Term(edge.second(), edge.second(), BigDecimal.valueOf(-sign)));
                terms.add(new Qubo.Term(edge.first(), edge.second(), BigDecimal.valueOf(2 * sign)));
            }
        }
        return new Qubo(size, terms);
    }

    private static Qubo portfolio(int size, Random random) {
        double[][] factors = new double[PERIODS][];
        Arrays.setAll(factors, period -> gaussians(FACTORS, 0.01, random));
        List<ChainAsset> assets = IntStream.rangeClosed(1, size)
                .mapToObj(i -> ChainAsset.nativeOf(new ChainId(i)))
                .toList();
        ReturnForecast forecast = ReturnForecast.fromHistory(
                assets, assets.stream().map(asset -> prices(factors, random)).toList());
        Qubo exact = new PortfolioSelection(forecast, 10, Math.max(1, size / 10)).qubo();
        return new Qubo(
                size,
                exact.terms().stream()
                        .map(term -> new Qubo.Term(
                                term.first(),
                                term.second(),
                                term.weight().movePointRight(9).setScale(0, RoundingMode.HALF_EVEN)))
                        .toList());
    }

    private static List<BigDecimal> prices(double[][] factors, Random random) {
        double[] loadings = gaussians(FACTORS, 1, random);
        List<BigDecimal> prices = new ArrayList<>(List.of(BigDecimal.ONE));
        for (double[] moves : factors) {
            double change = random.nextGaussian(0, 0.02)
                    + IntStream.range(0, FACTORS)
                            .mapToDouble(i -> loadings[i] * moves[i])
                            .sum();
            prices.add(BigDecimal.valueOf(prices.getLast().doubleValue() * Math.exp(change)));
        }
        return prices;
    }

    private static double[] gaussians(int count, double deviation, Random random) {
        return IntStream.range(0, count)
                .mapToDouble(i -> random.nextGaussian(0, deviation))
                .toArray();
    }
}
