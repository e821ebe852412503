package dev.kula.matching.rates;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * How good each trade is at nearly optimal prices.
 *
 * @param margin each trade's profit as a share of the value that it gives; those above 0 belong in the optimum
 * @param generosity each trade's gain, less what its two hubs' prices explain; around a ring these sum as gains do
 * @param bound proven, or null
 */
@SuppressWarnings("ArrayRecordComponent") // Read in the search's inner loops, and never compared.
record TradeMargins(
        double[] margin, double[] generosity, @Nullable BigDecimal bound) {}
