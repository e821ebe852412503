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
            if (flow.isRelaxed() && Matching.value(market, swaps).compareTo(bound) < 0) {
                List<Swap> chained = Chaining.solve(market, options, Scan.TWO_WAY);
                if (Matching.value(market, chained).compareTo(Matching.value(market, swaps)) > 0) {
                    return new Found(chained, bound);
                }
            }
            return new Found(swaps, bound);
        });
    }
}
