package dev.kula.matching;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Swaps that can all settle, in any order, and each without the others.
 *
 * @param value the sum over legs of amount x price x weight
 * @param bound a proven upper bound on the value, or null
 * @param optimal true only with a proof
 */
public record Result(BigDecimal value, @Nullable BigDecimal bound, boolean optimal, List<Swap> swaps) {
    public Result {
        swaps = List.copyOf(swaps);
    }
}
