package dev.kula.cli.match;

import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Swap;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;

/** Rounds each offer's price improvement to a percentage, for printing. */
public final class PriceImprovementPercents {
    private PriceImprovementPercents() {}

    /** The percentages have four places, so that the surplus left by rounding to base units shows as zero. */
    public static Map<String, BigDecimal> improvements(Market market, Swap swap) {
        Map<String, BigDecimal> percents = new LinkedHashMap<>();
        Matching.improvements(market, swap)
                .forEach((offer, share) -> percents.put(
                        offer,
                        share.movePointRight(2)
                                .setScale(4, RoundingMode.HALF_UP)
                                .stripTrailingZeros()));
        return percents;
    }
}
