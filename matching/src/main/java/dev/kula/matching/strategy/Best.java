package dev.kula.matching.strategy;

import dev.kula.matching.Market;
import dev.kula.matching.Options;
import dev.kula.matching.items.SingleItemSearch;
import dev.kula.matching.minimums.LowerBoundSearch;
import dev.kula.matching.quantities.QuantitySearch;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.util.Optional;

/** Exact where that is possible, and close to exact elsewhere. */
public final class Best {
    private Best() {}

    public static SearchResult solve(Market market, Options options, TimeBudget budget) {
        return LowerBoundSearch.existIn(market)
                ? new TwoPhases(market, options, budget, Best::rings).solve()
                : rings(market, options, budget);
    }

    private static SearchResult rings(Market market, Options options, TimeBudget budget) {
        Optional<SearchResult> oneForOne = options.maxLegs() == Options.NO_CAP
                ? Uncapped.solve(market, options, budget)
                : SingleItemSearch.solve(market, options, budget)
                        .or(() -> QuantitySearch.solve(market, options, budget));
        return oneForOne.orElseGet(() -> WithRates.solve(market, options, budget));
    }
}
