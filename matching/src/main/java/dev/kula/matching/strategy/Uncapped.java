package dev.kula.matching.strategy;

import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.chaining.ChainingSearch;
import dev.kula.matching.chaining.ScanDirection;
import dev.kula.matching.flow.Circulation;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** With no cap, the best circulation is the answer, unless it breaks a rule that a network cannot state. */
final class Uncapped {
    private Uncapped() {}

    /** Empty if the market is not one for one. */
    static Optional<SearchResult> solve(Market market, Options options, TimeBudget budget) {
        return Circulation.of(market, options.seed(), budget::isOver).map(flow -> {
            BigDecimal bound = flow.bound();
            List<Swap> swaps = flow.swaps();
            boolean fallsShort =
                    flow.isRelaxed() && Matching.value(market, swaps).compareTo(bound) < 0;
            return new SearchResult(fallsShort ? improved(market, swaps, options, budget) : swaps, bound);
        });
    }

    /** Chains what the valid rings leave over, and keeps that unless chaining alone does better. */
    private static List<Swap> improved(Market market, List<Swap> rings, Options options, TimeBudget budget) {
        List<Swap> topped = new ArrayList<>(rings);
        topped.addAll(chain(Leftovers.of(market, rings), options, budget));
        List<Swap> chained = chain(market, options, budget);
        return Matching.value(market, chained).compareTo(Matching.value(market, topped)) > 0 ? chained : topped;
    }

    static List<Swap> chain(Market market, Options options, TimeBudget budget) {
        Duration limit = options.timeLimit();
        Duration left =
                limit == null ? null : limit.dividedBy(1000).multipliedBy(Math.round(1000 * (1 - budget.spent())));
        return left != null && left.isZero()
                ? List.of()
                : ChainingSearch.solve(market, options.withTimeLimit(left), ScanDirection.TWO_WAY);
    }
}
