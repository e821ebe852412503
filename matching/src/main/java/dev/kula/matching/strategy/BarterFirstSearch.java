package dev.kula.matching.strategy;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import dev.kula.matching.partition.PartitionedSearch;
import dev.kula.matching.search.BestResultKeeper;
import dev.kula.matching.search.Search;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.util.Arrays;
import java.util.List;

/**
 * For a market that is mostly barter. The searches for barter are far stronger than the one for rates, so they go first,
 * and the offers with rates get what they leave. If those could have traded more, the other order is tried too.
 */
record BarterFirstSearch(PartitionedSearch barter, Search rates) implements Search {
    // The shares of the time limit by which each step ends.
    private static final double BARTER_FIRST = 0.5;
    private static final double RATES_ON_THE_REST = 0.55;
    private static final double RATES_ON_THE_WHOLE = 0.7;

    @Override
    public SearchResult run(CapacityLedger market, Options options, TimeBudget budget) {
        MarketIndex index = market.index();
        List<Swap> bartered = barter.run(
                        MarketKind.barterParts(market),
                        options,
                        budget.until(BARTER_FIRST, (value, barterBound) -> budget.report(value, null)))
                .swaps();
        List<Swap> rest = new PartitionedSearch(rates)
                .run(market.after(bartered), options, budget.until(RATES_ON_THE_REST))
                .swaps();
        BestResultKeeper keeper = new BestResultKeeper(index);
        keeper.consider(bartered, rest);

        // This search also gives the only bound that holds for the whole market.
        SearchResult whole = rates.run(market, options, budget.until(RATES_ON_THE_WHOLE));
        keeper.consider(whole.swaps());
        List<Swap> atRates = atRates(index, whole.swaps());
        if (index.value(atRates).compareTo(index.value(atRates(index, rest))) > 0) {
            keeper.consider(
                    atRates,
                    barter.run(MarketKind.barterParts(market.after(atRates)), options, budget.until(1))
                            .swaps());
        }
        budget.report(keeper.value().doubleValue(), whole.bound());
        return new SearchResult(keeper.best(), whole.bound());
    }

    /** The swaps that barter alone could not have made. */
    private static List<Swap> atRates(MarketIndex index, List<Swap> swaps) {
        return swaps.stream()
                .filter(swap -> !Arrays.stream(index.linesOf(swap)).allMatch(line -> MarketKind.isBarter(index, line)))
                .toList();
    }
}
