package dev.kula.formats.text;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** A share of something, such as a slippage limit. */
public record Percentage(BigDecimal fraction) {
    /** It needs its percent sign: a bare 0.5 could be half a percent, or half. */
    public static Percentage parse(String text) {
        String typed = text.strip();
        if (!typed.endsWith("%") && !typed.equals("0")) {
            throw new IllegalArgumentException(DisplayText.quoted(text) + " needs a percent sign, as in 0.5%");
        }
        BigDecimal fraction =
                DecimalParser.parse(typed.replaceFirst("\\h*%$", "")).movePointLeft(2);
        if (fraction.compareTo(BigDecimal.ONE) >= 0) {
            throw new IllegalArgumentException(DisplayText.quoted(text) + " must be below 100%");
        }
        return new Percentage(fraction);
    }

    /** Such as "12.5%". */
    public static String percent(BigDecimal fraction) {
        return fraction.movePointRight(2).setScale(1, RoundingMode.HALF_EVEN).toPlainString() + "%";
    }
}
