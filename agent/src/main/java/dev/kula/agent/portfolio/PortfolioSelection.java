package dev.kula.agent.portfolio;

import dev.kula.agent.qubo.Qubo;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Picks {@code count} assets, held in equal parts, to minimise {@code riskAversion / 2 * variance - return}. Bit i of
 * its QUBO says whether asset i is held.
 */
public record PortfolioSelection(ReturnForecast forecast, double riskAversion, int count) {
    private static final MathContext DIGITS = new MathContext(15);

    public PortfolioSelection {
        Require.that(riskAversion >= 0 && Double.isFinite(riskAversion), "the risk aversion must not be negative");
        Require.that(
                count >= 1 && count <= forecast.assets().size(),
                "the number of assets to hold lies between 1 and "
                        + forecast.assets().size());
    }

    /** The objective, plus {@code penalty * (held - count)^2} without its constant. */
    public Qubo qubo() {
        int size = forecast.assets().size();
        double penalty = penalty();
        List<Qubo.Term> terms = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            terms.add(term(i, i, alone(i) + penalty * (1 - 2.0 * count)));
            for (int j = i + 1; j < size; j++) {
                terms.add(term(i, j, together(i, j) + 2 * penalty));
            }
        }
        return new Qubo(size, terms);
    }

    /** An equal share for each asset that is held, and none for the others. */
    public Map<ChainAsset, BigDecimal> targets(BitSet held) {
        Require.that(held.cardinality() == count, "the solution holds " + held.cardinality() + " assets, not " + count);
        Map<ChainAsset, BigDecimal> targets = new LinkedHashMap<>();
        for (int i = 0; i < forecast.assets().size(); i++) {
            targets.put(forecast.assets().get(i), held.get(i) ? BigDecimal.ONE : BigDecimal.ZERO);
        }
        return targets;
    }

    private double alone(int i) {
        return riskAversion / 2 * forecast.covariance(i, i) / count / count
                - forecast.returns().get(i) / count;
    }

    private double together(int i, int j) {
        return riskAversion * forecast.covariance(i, j) / count / count;
    }

    /**
     * The weight of the constraint on the count. It exceeds what one flip can gain while the count is right or one off.
     * Each further asset off adds twice the penalty but at most one more pair, so from any wrong count some flip toward
     * the right count lowers the energy. It is kept this small because annealers have little precision.
     */
    private double penalty() {
        int size = forecast.assets().size();
        double most = IntStream.range(0, size)
                .mapToDouble(i -> Math.abs(alone(i))
                        + IntStream.range(0, size)
                                .filter(j -> j != i)
                                .mapToDouble(j -> -Math.abs(together(i, j)))
                                .sorted()
                                .limit(count)
                                .map(Math::abs)
                                .sum())
                .max()
                .orElseThrow();
        return most > 0 ? 1.1 * most : 1;
    }

    private static Qubo.Term term(int first, int second, double weight) {
        return new Qubo.Term(first, second, new BigDecimal(weight, DIGITS));
    }
}
