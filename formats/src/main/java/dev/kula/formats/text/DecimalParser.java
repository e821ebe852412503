package dev.kula.formats.text;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a number as people type it, with a decimal point or comma and with or without thousands marks. */
public final class DecimalParser {
    private static final int MOST_DIGITS = 200;
    private static final Pattern AMBIGUOUS = Pattern.compile("[1-9][0-9]{0,2},[0-9]{3}");
    private static final Pattern PLAIN = Pattern.compile("([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,2})?");
    private static final Pattern GROUPED = Pattern.compile(
            "([1-9][0-9]{0,2}(?<mark>[,._'\u2019 \u00a0\u202f])[0-9]{3}(?:\\k<mark>[0-9]{3})*)(?:(?!\\k<mark>)[.,]([0-9]+))?");

    private static final Pattern SIGNED = Pattern.compile("(?s)([-\u2212]?)\\+?(.*?)(\\h?%)?\\z");

    private static final Pattern CURRENCY_SIGN = Pattern.compile("^[$\u20ac\u00a3]\\h?|\\h?[$\u20ac\u00a3]$");

    private DecimalParser() {}

    /** Reads a number that may have a sign before it or a percent sign after it, and leaves its digits to {@code unsigned}. */
    public static BigDecimal signed(String text, Function<String, BigDecimal> unsigned) {
        Matcher parts = SIGNED.matcher(text);
        BigDecimal number = unsigned.apply(parts.matches() ? parts.group(2) : text);
        return (parts.group(1).isEmpty() ? number : number.negate()).scaleByPowerOfTen(parts.group(3) == null ? 0 : -2);
    }

    /** A number without its sign, percent sign or currency sign. */
    public static String digitsAndMarks(String text) {
        return SIGNED.matcher(withoutCurrencySign(text)).replaceFirst("$2");
    }

    public static String withoutCurrencySign(String text) {
        return CURRENCY_SIGN.matcher(text).replaceFirst("");
    }

    /**
     * Reads a number that is not negative.
     *
     * @throws IllegalArgumentException if it is none, or could be read in two ways
     */
    public static BigDecimal parse(String text) {
        if (text.length() > MOST_DIGITS) {
            throw new IllegalArgumentException("a number has at most 200 digits");
        }
        if (AMBIGUOUS.matcher(text).matches()) {
            throw new IllegalArgumentException(text + " could be " + text.replace(",", "") + " or "
                    + text.replace(',', '.') + "; write one of those");
        }
        if (PLAIN.matcher(text).matches()) {
            return new BigDecimal(text.replace(',', '.'));
        }
        Matcher grouped = GROUPED.matcher(text);
        if (!grouped.matches()) {
            throw new IllegalArgumentException(DisplayText.quoted(text) + " is not a number such as 1.5 or 4500");
        }
        return new BigDecimal(grouped.group(1).replace(grouped.group("mark"), "") + "."
                + Objects.requireNonNullElse(grouped.group(3), ""));
    }
}
