package dev.kula.matching.strategy;

import dev.kula.matching.Options;
import dev.kula.matching.Solver;
import dev.kula.matching.Swap;
import dev.kula.matching.amounts.DustFilter;
import dev.kula.matching.chaining.ChainingSearch;
import dev.kula.matching.chaining.PriorityRule;
import dev.kula.matching.chaining.ScanDirection;
import dev.kula.matching.flow.Circulation;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.items.SingleItemSearch;
import dev.kula.matching.minimums.LowerBoundSearch;
import dev.kula.matching.partition.PartitionedSearch;
import dev.kula.matching.quantities.QuantitySearch;
import dev.kula.matching.rates.RateSearch;
import dev.kula.matching.rates.SizeBandSearch;
import dev.kula.matching.search.BestResultKeeper;
import dev.kula.matching.search.Search;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.util.List;
import java.util.function.Function;

/** Says which search serves each solver, and for the best solver each kind of market. */
public final class SearchSelector {
    private static final int MOST_OFFERS_TO_CHAIN = 200;

    /** For what a first search has left, which may have fallen into parts of other kinds. */
    private static final PartitionedSearch RINGS_BY_PART = new PartitionedSearch(SearchSelector::findRings);

    private SearchSelector() {}

    public static Search forSolver(Solver solver) {
        return switch (solver) {
            case BEST -> new PartitionedSearch(SearchSelector::searchPart);
            case CHAINING -> chainingByPart(ScanDirection.TWO_WAY);
            case CHAINING_FORWARD -> chainingByPart(ScanDirection.FORWARD);
            case CHAINING_REVERSE -> chainingByPart(ScanDirection.REVERSE);
            // These rules measure offers as their owners stated them, so nothing is pruned first.
            case CHAINING_CAPACITY -> new ChainingSearch(ScanDirection.TWO_WAY, PriorityRule.CAPACITY);
            case CHAINING_SMOOTHED -> new ChainingSearch(ScanDirection.TWO_WAY, PriorityRule.SMOOTHED);
            case CHAINING_PROBABILISTIC -> new ChainingSearch(ScanDirection.TWO_WAY, PriorityRule.PROBABILISTIC);
        };
    }

    /** Chaining proves no bound, even where a market has no parts. */
    private static Search chainingByPart(ScanDirection direction) {
        Search byPart = new PartitionedSearch(new ChainingSearch(direction, PriorityRule.STATED));
        return (market, options, budget) ->
                new SearchResult(byPart.run(market, options, budget).swaps(), null);
    }

    private static SearchResult searchPart(CapacityLedger part, Options options, TimeBudget budget) {
        SearchResult result = LowerBoundSearch.appliesTo(part.index())
                ? new TwoPhaseSearch(RINGS_BY_PART).run(part, options, budget)
                : findRings(part, options, budget);
        return new SearchResult(new DustFilter(part.index(), options).keepOthers(result.swaps()), result.bound());
    }

    private static SearchResult findRings(CapacityLedger part, Options options, TimeBudget budget) {
        Search search = switch (MarketKind.of(part, options.maxLegs() != Options.NO_CAP)) {
            case SINGLE_ITEMS -> barter(new SingleItemSearch(new QuantitySearch()));
            case QUANTITIES -> barter(new QuantitySearch());
            case MOSTLY_BARTER -> new BarterFirstSearch(RINGS_BY_PART, SearchSelector::searchWithRates);
            case RATES -> SearchSelector::searchWithRates;
        };
        return search.run(part, options, budget);
    }

    private static Search barter(Search underACap) {
        return (part, options, budget) -> {
            SearchResult result = options.maxLegs() == Options.NO_CAP
                    ? circulate(part, options, budget)
                    : underACap.run(part, options, budget);
            // These searches can spend a short limit on preparing. A few easy rings are then worth a small overrun.
            return result.swaps().isEmpty() && budget.spent() > 0.5 && !result.isOptimalIn(part.index())
                    ? new SearchResult(ChainingSearch.DEFAULT.briefly(part, options), result.bound())
                    : result;
        };
    }

    /** The best circulation is the answer, unless it breaks a rule that a flow network cannot state. */
    private static SearchResult circulate(CapacityLedger part, Options options, TimeBudget budget) {
        Circulation flow = Circulation.of(part, options.seed(), budget::isOver);
        SearchResult result = new SearchResult(flow.swaps(), flow.bound());
        return flow.isRelaxed() && !result.isOptimalIn(part.index())
                ? withChaining(result, part, options, budget)
                : result;
    }

    /** Chaining is added where it is cheap, and where the only rings may be longer than the search by prices goes. */
    private static SearchResult searchWithRates(CapacityLedger part, Options options, TimeBudget budget) {
        Search search = SizeBandSearch.suits(part.index(), budget) ? SizeBandSearch::run : new RateSearch();
        SearchResult priced = search.run(part, options, budget);
        boolean allowsLongRings = options.maxLegs() == Options.NO_CAP || options.maxLegs() > RateSearch.MOST_LEGS;
        return part.index().offers() <= MOST_OFFERS_TO_CHAIN
                        || (allowsLongRings && priced.swaps().isEmpty())
                ? withChaining(priced, part, options, budget)
                : priced;
    }

    /** Chains what a result leaves, and keeps the two together unless chaining alone does better. */
    private static SearchResult withChaining(
            SearchResult result, CapacityLedger part, Options options, TimeBudget budget) {
        DustFilter dust = new DustFilter(part.index(), options);
        Function<CapacityLedger, List<Swap>> chain = market -> dust.keepOthers(
                ChainingSearch.DEFAULT.run(market, options, budget).swaps());
        BestResultKeeper keeper = new BestResultKeeper(part.index());
        keeper.consider(chain.apply(part));
        if (!result.swaps().isEmpty()) {
            keeper.consider(result.swaps(), chain.apply(part.after(result.swaps())));
        }
        return new SearchResult(keeper.best(), result.bound());
    }
}
