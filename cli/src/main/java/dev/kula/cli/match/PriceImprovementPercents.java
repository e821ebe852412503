package dev.kula.cli.match;

import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Swap;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;

/** Price improvements as they are shown. */
public final class PriceImprovementPercents {
    private PriceImprovementPercents() {}

    /** Rounded to a ten-thousandth of a percent, so that what rounding to base units leaves over is zero. */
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
