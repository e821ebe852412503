package dev.kula.matching.best;

import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.chaining.Chaining;
import dev.kula.matching.chaining.Scan;
import dev.kula.matching.flow.Circulation;
import dev.kula.matching.search.Budget;
import dev.kula.matching.search.Found;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** With no cap, the best circulation is the answer, unless it breaks a rule that a network cannot state. */
final class Uncapped {
    private Uncapped() {}

    /** Empty if the market is not one for one. */
    static Optional<Found> solve(Market market, Options options, Budget budget) {
        return Circulation.of(market, options.seed(), budget::isOver).map(flow -> {
            BigDecimal bound = flow.bound();
            List<Swap> swaps = flow.swaps();
            boolean fallsShort =
                    flow.isRelaxed() && Matching.value(market, swaps).compareTo(bound) < 0;
            return new Found(fallsShort ? improved(market, swaps, options, budget) : swaps, bound);
        });
    }

    /** Chains what the valid rings leave over, and keeps that unless chaining alone does better. */
    private static List<Swap> improved(Market market, List<Swap> rings, Options options, Budget budget) {
        List<Swap> topped = new ArrayList<>(rings);
        topped.addAll(chain(Leftovers.of(market, rings), options, budget));
        List<Swap> chained = chain(market, options, budget);
        return Matching.value(market, chained).compareTo(Matching.value(market, topped)) > 0 ? chained : topped;
    }

    static List<Swap> chain(Market market, Options options, Budget budget) {
        Duration limit = options.timeLimit();
        Duration left =
                limit == null ? null : limit.dividedBy(1000).multipliedBy(Math.round(1000 * (1 - budget.spent())));
        return left != null && left.isZero()
                ? List.of()
                : Chaining.solve(market, options.withTimeLimit(left), Scan.TWO_WAY);
    }
}
