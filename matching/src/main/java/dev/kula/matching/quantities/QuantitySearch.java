package dev.kula.matching.quantities;

import dev.kula.matching.Options;
import dev.kula.matching.chaining.ChainingSearch;
import dev.kula.matching.flow.Circulation;
import dev.kula.matching.graph.IntSort;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import dev.kula.matching.search.BestResultKeeper;
import dev.kula.matching.search.Search;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/** The search under a cap for any barter market. Its bound is the optimum with no cap. */
public final class QuantitySearch implements Search {
    /** The shares of a time limit by which the circulation and chaining must stop. */
    private static final double BOUNDED_BY = 0.5;

    private static final double CHAINED_BY = 0.9;
    /** The search may miss the bound by this share through rounding alone. */
    private static final BigDecimal ROUNDING = new BigDecimal("1e-9");

    @Override
    public SearchResult run(CapacityLedger market, Options options, TimeBudget budget) {
        // Chaining does better where time is short, or where minimums mislead the search, so it starts at once.
        List<SearchResult> results = budget.inParallel(
                2,
                task -> task == 0
                        ? search(byPriority(market), options, budget)
                        : ChainingSearch.DEFAULT.run(market, options, budget.until(CHAINED_BY)));
        BestResultKeeper keeper = new BestResultKeeper(market.index());
        results.forEach(result -> keeper.consider(result.swaps()));
        return new SearchResult(keeper.best(), results.getFirst().bound());
    }

    private static CapacityLedger byPriority(CapacityLedger market) {
        MarketIndex index = market.index();
        int[] offers = IntStream.range(0, index.offers()).toArray();
        return index.hasPriorities()
                ? market.select(
                        IntSort.byKey(offers, offer -> ~index.offer(offer).priority()), line -> true)
                : market;
    }

    private static SearchResult search(CapacityLedger market, Options options, TimeBudget budget) {
        Circulation flow = Circulation.of(market, options.seed(), () -> budget.spent() >= BOUNDED_BY);
        BigDecimal bound = flow.bound();
        BestResultKeeper keeper = new BestResultKeeper(market.index());
        keeper.consider(QuantityStages.search(market, options, budget, flow));
        BigDecimal gap = bound.subtract(keeper.value());
        if (gap.signum() > 0 && gap.compareTo(bound.multiply(ROUNDING)) < 0 && !budget.isOver()) {
            keeper.consider(flow.swaps().stream()
                    .filter(swap -> swap.lockedLegs().size() <= options.maxLegs())
                    .toList());
        }
        return new SearchResult(keeper.best(), bound);
    }
}
