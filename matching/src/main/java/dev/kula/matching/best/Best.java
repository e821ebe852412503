package dev.kula.matching.best;

import dev.kula.matching.Market;
import dev.kula.matching.Options;
import dev.kula.matching.items.ItemSearch;
import dev.kula.matching.quantities.QuantitySearch;
import dev.kula.matching.search.Budget;
import dev.kula.matching.search.Found;
import dev.kula.matching.splits.LowerBounds;
import java.util.Optional;

/** Exact where that is possible, and close to exact elsewhere. */
public final class Best {
    private Best() {}

    public static Found solve(Market market, Options options, Budget budget) {
        return LowerBounds.existIn(market)
                ? new TwoPhases(market, options, budget, Best::rings).solve()
                : rings(market, options, budget);
    }

    private static Found rings(Market market, Options options, Budget budget) {
        Optional<Found> oneForOne = options.maxLegs() == Options.NO_CAP
                ? Uncapped.solve(market, options, budget)
                : ItemSearch.solve(market, options, budget).or(() -> QuantitySearch.solve(market, options, budget));
        return oneForOne.orElseGet(() -> WithRates.solve(market, options, budget));
    }
}
