package dev.kula.matching.best;

import dev.kula.matching.Market;
import dev.kula.matching.Options;
import dev.kula.matching.chaining.Chaining;
import dev.kula.matching.chaining.Scan;
import dev.kula.matching.items.ItemSearch;
import dev.kula.matching.search.Budget;
import dev.kula.matching.search.Found;
import java.util.Optional;

/** Exact where that is possible, and close to exact elsewhere. */
public final class Best {
    private Best() {}

    public static Found solve(Market market, Options options, Budget budget) {
        if (options.maxLegs() == Options.NO_CAP) {
            Optional<Found> exact = Uncapped.solve(market, options, budget);
            if (exact.isPresent()) {
                return exact.get();
            }
        } else {
            Optional<Found> packed = ItemSearch.solve(market, options, budget);
            if (packed.isPresent()) {
                return packed.get();
            }
        }
        return new Found(Chaining.solve(market, options, Scan.TWO_WAY), null);
    }
}
