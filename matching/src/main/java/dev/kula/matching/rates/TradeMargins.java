package dev.kula.matching.rates;

import java.math.BigDecimal;

/**
 * What nearly optimal prices say of a market.
 *
 * @param margin each trade's profit as a share of the value that it gives; those above 0 belong in the optimum
 * @param generosity each trade's gain, less what its two hubs' prices explain; around a ring these sum as gains do
 * @param bound proven
 */
@SuppressWarnings("ArrayRecordComponent") // Read in the search's inner loops, and never compared.
record TradeMargins(double[] margin, double[] generosity, BigDecimal bound) {}
