package dev.kula.matching.search;

import dev.kula.matching.Swap;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a solver returns.
 *
 * @param bound a proven upper bound on the value, or null; a result that meets it is optimal
 */
public record SearchResult(List<Swap> swaps, @Nullable BigDecimal bound) {}
