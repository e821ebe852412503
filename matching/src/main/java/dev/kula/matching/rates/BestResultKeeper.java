package dev.kula.matching.rates;

import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Swap;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;

/** Keeps the best of the results that it is shown: by value, then by priority, and then the first. */
public final class BestResultKeeper {
    private final Market market;
    private final long[] priorities;
    private List<Swap> best = List.of();
    private BigDecimal bestValue = BigDecimal.ZERO;

    public BestResultKeeper(Market market) {
        this.market = market;
        priorities = market.offers().stream()
                .mapToLong(Offer::priority)
                .sorted()
                .distinct()
                .toArray();
    }

    public void consider(List<Swap> swaps) {
        BigDecimal value = Matching.value(market, swaps);
        int order = value.compareTo(bestValue);
        if (order > 0 || best.isEmpty() || (order == 0 && seniority(swaps).compareTo(seniority(best)) > 0)) {
            best = swaps;
            bestValue = value;
        }
    }

    public List<Swap> best() {
        return best;
    }

    BigDecimal value() {
        return bestValue;
    }

    /** The value that each offer receives, times the rank of its priority. */
    private BigDecimal seniority(List<Swap> swaps) {
        return swaps.stream()
                .flatMap(swap -> swap.lockedLegs().stream())
                .map(leg -> new BigDecimal(leg.amount())
                        .multiply(market.asset(leg.asset()).unitPrice())
                        .multiply(BigDecimal.valueOf(Arrays.binarySearch(
                                priorities, market.offer(leg.to()).priority()))))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
