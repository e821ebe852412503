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
 * The choice of so many assets, held in equal parts, that makes {@code riskAversion / 2 * variance - return} least.
 * Bit i of its QUBO says whether asset i is held.
 */
public record PortfolioSelection(ReturnForecast outlook, double riskAversion, int count) {
    private static final MathContext DIGITS = new MathContext(15);

    public PortfolioSelection {
        Require.that(riskAversion >= 0 && Double.isFinite(riskAversion), "the risk aversion must not be negative");
        Require.that(
                count >= 1 && count <= outlook.assets().size(),
                "the number of assets to hold lies between 1 and "
                        + outlook.assets().size());
    }

    /** The objective, plus {@code penalty * (held - count)^2} without its constant. */
    public Qubo qubo() {
        int size = outlook.assets().size();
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
        for (int i = 0; i < outlook.assets().size(); i++) {
            targets.put(outlook.assets().get(i), held.get(i) ? BigDecimal.ONE : BigDecimal.ZERO);
        }
        return targets;
    }

    private double alone(int i) {
        return riskAversion / 2 * outlook.covariance(i, i) / count / count
                - outlook.returns().get(i) / count;
    }

    private double together(int i, int j) {
        return riskAversion * outlook.covariance(i, j) / count / count;
    }

    /**
     * More than one flip can gain while the count is right or one off. Each asset further off adds twice the penalty and
     * at most one more pair, so from any wrong count some flip toward the right one lowers the energy. It is no larger,
     * because an annealer has few digits to spare.
     */
    private double penalty() {
        int size = outlook.assets().size();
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
