package dev.kula.matching.search;

import dev.kula.matching.Swap;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/** Keeps the best of the results that it is shown: by value, then by priority, and then the first. */
public final class BestResultKeeper {
    private final MarketIndex index;
    private List<Swap> best = List.of();
    private BigDecimal bestValue = BigDecimal.ZERO;

    public BestResultKeeper(MarketIndex index) {
        this.index = index;
    }

    /** Considers some swaps together with those that were found in what they left. */
    public void consider(List<Swap> first, List<Swap> then) {
        consider(Stream.concat(first.stream(), then.stream()).toList());
    }

    public void consider(List<Swap> swaps) {
        BigDecimal value = index.value(swaps);
        int order = value.compareTo(bestValue);
        if (order > 0 || best.isEmpty() || (order == 0 && priorityScore(swaps).compareTo(priorityScore(best)) > 0)) {
            best = swaps;
            bestValue = value;
        }
    }

    public List<Swap> best() {
        return best;
    }

    public BigDecimal value() {
        return bestValue;
    }

    /** The value that each offer receives, times the rank of its priority. */
    private BigDecimal priorityScore(List<Swap> swaps) {
        IntUnaryOperator rank = index.priorityRanks();
        return swaps.stream()
                .flatMap(swap -> swap.lockedLegs().stream())
                .map(leg -> new BigDecimal(leg.amount())
                        .multiply(index.asset(leg.asset()).unitPrice())
                        .multiply(BigDecimal.valueOf(rank.applyAsInt(index.offer(leg.to())))))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
