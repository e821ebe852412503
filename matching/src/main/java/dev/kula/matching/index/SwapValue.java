package dev.kula.matching.index;

import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Swap;
import java.math.BigDecimal;
import java.util.List;

/** The objective that every search maximises: the sum over legs of amount x price x weight. Relays have no value. */
public final class SwapValue {
    private SwapValue() {}

    public static BigDecimal of(Market market, List<Swap> swaps) {
        BigDecimal value = BigDecimal.ZERO;
        for (Swap swap : swaps) {
            for (Leg leg : swap.legs()) {
                if (!leg.isRelay()) {
                    value = value.add(new BigDecimal(leg.amount())
                            .multiply(market.asset(leg.asset()).unitPrice())
                            .multiply(market.want(leg).weight()));
                }
            }
        }
        return value.stripTrailingZeros();
    }
}
