package dev.kula.matching;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** How much better than its limit each offer of a swap does. */
final class PriceImprovements {
    private PriceImprovements() {}

    static Map<String, BigDecimal> of(Market market, Swap swap) {
        Map<String, BigDecimal> given = new LinkedHashMap<>();
        Map<String, BigDecimal> received = new HashMap<>();
        for (Leg leg : swap.legs()) {
            BigDecimal amount = new BigDecimal(leg.amount());
            given.merge(leg.from(), market.give(leg).worth().multiply(amount), BigDecimal::add);
            received.merge(leg.to(), market.want(leg).worth().multiply(amount), BigDecimal::add);
        }
        given.values().removeIf(worth -> worth.signum() == 0);
        given.replaceAll((offer, worth) -> received.getOrDefault(offer, BigDecimal.ZERO)
                .subtract(worth)
                .divide(worth, MathContext.DECIMAL64)
                .stripTrailingZeros());
        return Collections.unmodifiableMap(given);
    }
}
