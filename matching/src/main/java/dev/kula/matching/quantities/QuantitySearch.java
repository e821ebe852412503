package dev.kula.matching.quantities;

import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.chaining.ChainingSearch;
import dev.kula.matching.chaining.ScanDirection;
import dev.kula.matching.flow.Circulation;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The best result that can be found under a cap, for any one-for-one market. */
public final class QuantitySearch {
    /** The share of a time limit by which the circulation must stop. */
    private static final double BOUNDED_BY = 0.5;

    /** The share of a time limit by which chaining must stop. */
    private static final double CHAINED_BY = 0.9;

    /** The search may miss the bound by this share through rounding alone. */
    private static final BigDecimal ROUNDING = new BigDecimal("1e-9");

    private QuantitySearch() {}

    /** Empty if the market is not one for one. The bound is the optimum with no cap. */
    public static Optional<SearchResult> solve(Market market, Options options, TimeBudget budget) {
        if (!market.offers().stream().allMatch(QuantitySearch::isOneForOne)) {
            return Optional.empty();
        }
        // Chaining is the floor where time is short, or where minimums mislead the search, so it starts at once.
        List<SearchResult> results = budget.inParallel(
                2, task -> task == 0 ? search(market, options, budget) : chain(market, options, budget));
        SearchResult searched = results.getFirst();
        List<Swap> chained = results.getLast().swaps();
        return Optional.of(new SearchResult(better(market, searched.swaps(), chained), searched.bound()));
    }

    private static boolean isOneForOne(Offer offer) {
        List<BigDecimal> worths = Stream.<Line>concat(offer.gives().stream(), offer.wants().stream())
                .map(Line::worth)
                .toList();
        return worths.stream().allMatch(worth -> worth.signum() > 0 && worth.compareTo(worths.getFirst()) == 0);
    }

    private static SearchResult search(Market market, Options options, TimeBudget budget) {
        return Circulation.of(market, options.seed(), () -> budget.spent() >= BOUNDED_BY)
                .map(flow -> search(market, options, budget, flow))
                .orElseGet(() -> new SearchResult(List.of(), null));
    }

    private static SearchResult search(Market market, Options options, TimeBudget budget, Circulation flow) {
        BigDecimal bound = flow.bound();
        List<Swap> best = Stages.search(market, options, budget, flow);
        BigDecimal gap = bound.subtract(Matching.value(market, best));
        if (gap.signum() > 0 && gap.compareTo(bound.multiply(ROUNDING)) < 0 && !budget.isOver()) {
            List<Swap> uncapped = flow.swaps().stream()
                    .filter(swap -> swap.lockedLegs().size() <= options.maxLegs())
                    .toList();
            best = better(market, best, uncapped);
        }
        return new SearchResult(best, bound);
    }

    private static SearchResult chain(Market market, Options options, TimeBudget budget) {
        Duration limit = options.timeLimit();
        if (limit == null) {
            return new SearchResult(ChainingSearch.solve(market, options, ScanDirection.TWO_WAY), null);
        }
        Duration left = limit.dividedBy(1000).multipliedBy((long) (1000 * (CHAINED_BY - budget.spent())));
        List<Swap> swaps = left.isPositive()
                ? ChainingSearch.solve(market, options.withTimeLimit(left), ScanDirection.TWO_WAY)
                : List.of();
        return new SearchResult(swaps, null);
    }

    private static List<Swap> better(Market market, List<Swap> first, List<Swap> second) {
        return Matching.value(market, second).compareTo(Matching.value(market, first)) > 0 ? second : first;
    }
}
