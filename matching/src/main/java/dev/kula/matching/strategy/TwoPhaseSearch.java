package dev.kula.matching.strategy;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.minimums.LowerBoundSearch;
import dev.kula.matching.search.BestResultKeeper;
import dev.kula.matching.search.Search;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.util.List;

/**
 * Meets lower bounds first, and fills what they leave with rings. That can cost more than it gains, so the other order
 * is tried too, and the result worth more is kept.
 */
record TwoPhaseSearch(Search rings) implements Search {
    // The shares of the time limit by which each step ends.
    private static final double BOUNDS_FIRST = 0.3;
    private static final double RINGS_FIRST = 0.6;
    private static final double BOUNDS_SECOND = 0.7;
    private static final double RINGS_ALONE = 0.9;

    @Override
    public SearchResult run(CapacityLedger market, Options options, TimeBudget budget) {
        Search lowerBounds = LowerBoundSearch::run;
        List<Swap> met =
                lowerBounds.run(market, options, budget.until(BOUNDS_FIRST)).swaps();
        SearchResult plain =
                rings.run(market, options, budget.until(met.isEmpty() ? RINGS_ALONE : RINGS_FIRST, budget::report));
        if (plain.isOptimalIn(market.index())) {
            return plain;
        }
        List<Swap> afterRings =
                rest(lowerBounds, market, plain.swaps(), options, budget.until(met.isEmpty() ? 1 : BOUNDS_SECOND));
        BestResultKeeper keeper = new BestResultKeeper(market.index());
        keeper.consider(met, rest(rings, market, met, options, budget.until(1)));
        keeper.consider(plain.swaps(), afterRings);
        budget.report(keeper.value().doubleValue(), plain.bound());
        return new SearchResult(keeper.best(), plain.bound());
    }

    /** Searches what some swaps leave. If there are none, that search has been made already. */
    private static List<Swap> rest(
            Search search, CapacityLedger market, List<Swap> taken, Options options, TimeBudget budget) {
        return taken.isEmpty() || budget.isOver()
                ? List.of()
                : search.run(market.after(taken), options, budget).swaps();
    }
}
