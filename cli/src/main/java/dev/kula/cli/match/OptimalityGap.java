package dev.kula.cli.match;

import dev.kula.formats.text.DisplayText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** How far a value lies below a proven bound. */
final class OptimalityGap {
    /** Rounded up, so that only an optimal result has a gap of zero. */
    private static final MathContext DIGITS = new MathContext(3, RoundingMode.UP);

    private OptimalityGap() {}

    /** The gap as a share of the bound, from 0 to 1. */
    static BigDecimal share(BigDecimal value, BigDecimal bound) {
        return value.compareTo(bound) >= 0
                ? BigDecimal.ZERO
                : bound.subtract(value).divide(bound, DIGITS).stripTrailingZeros();
    }

    static String words(BigDecimal value, BigDecimal bound) {
        return "bound " + DisplayText.rounded(bound) + ", gap "
                + share(value, bound).movePointRight(2).toPlainString() + "%";
    }
}
