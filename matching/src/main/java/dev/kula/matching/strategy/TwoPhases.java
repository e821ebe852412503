package dev.kula.matching.strategy;

import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Progress;
import dev.kula.matching.Swap;
import dev.kula.matching.amounts.DustFilter;
import dev.kula.matching.minimums.LowerBoundSearch;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Meets lower bounds first, and fills what they leave with rings. That can cost more than it gains, so the other order
 * is tried too, and the result worth more is kept.
 */
final class TwoPhases {
    /** A search for rings. */
    interface Rings {
        SearchResult solve(Market market, Options options, TimeBudget budget);
    }

    // The shares of the time limit by which each step ends.
    private static final double BOUNDS_FIRST = 0.3;
    private static final double RINGS_FIRST = 0.6;
    private static final double BOUNDS_SECOND = 0.7;
    private static final double RINGS_ALONE = 0.9;

    private final Market market;
    private final Options options;
    private final TimeBudget budget;
    private final Rings rings;

    TwoPhases(Market market, Options options, TimeBudget budget, Rings rings) {
        this.market = market;
        this.options = options;
        this.budget = budget;
        this.rings = rings;
    }

    SearchResult solve() {
        List<Swap> met = lowerBounds(market, BOUNDS_FIRST);
        SearchResult plain = rings(
                market,
                met.isEmpty() ? RINGS_ALONE : RINGS_FIRST,
                progress -> budget.report(progress.value(), progress.bound()));
        BigDecimal bound = plain.bound();
        List<Swap> best = plain.swaps();
        if (bound != null && Matching.value(market, best).compareTo(bound) >= 0) {
            return plain;
        }
        if (!best.isEmpty() && !budget.isOver()) {
            best = joined(best, lowerBounds(Leftovers.of(market, best), met.isEmpty() ? 1 : BOUNDS_SECOND));
        }
        if (!met.isEmpty()) {
            List<Swap> filled = budget.isOver()
                    ? met
                    : joined(
                            met,
                            rings(Leftovers.of(market, met), 1, progress -> {}).swaps());
            best = Matching.value(market, filled).compareTo(Matching.value(market, best)) >= 0 ? filled : best;
        }
        budget.report(Matching.value(market, best).doubleValue(), bound);
        return new SearchResult(best, bound);
    }

    private List<Swap> lowerBounds(Market part, double until) {
        Options share = endingAt(until);
        return new DustFilter(part, options)
                .sweep(LowerBoundSearch.meet(part, share, new TimeBudget(share, progress -> {})));
    }

    private SearchResult rings(Market part, double until, Consumer<Progress> listener) {
        Options share = endingAt(until);
        return rings.solve(part, share, new TimeBudget(share, listener));
    }

    private Options endingAt(double share) {
        Duration limit = options.timeLimit();
        if (limit == null) {
            return options;
        }
        long thousandths = Math.max(0, Math.round(1000 * (share - budget.spent())));
        return options.withTimeLimit(
                limit.dividedBy(1000).multipliedBy(thousandths).plusNanos(1));
    }

    private static List<Swap> joined(List<Swap> first, List<Swap> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
