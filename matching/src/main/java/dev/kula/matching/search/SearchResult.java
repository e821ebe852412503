package dev.kula.matching.search;

import dev.kula.matching.Swap;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a search returns.
 *
 * @param bound a proven upper bound on the value, or null; a result that meets it is optimal
 */
public record SearchResult(List<Swap> swaps, @Nullable BigDecimal bound) {
    public boolean isOptimalIn(MarketIndex index) {
        return bound != null && index.value(swaps).compareTo(bound) >= 0;
    }
}
