package dev.kula.formats.text;

import java.math.BigDecimal;
import java.math.MathContext;

/** Formats text and numbers for messages, and escapes users' text so that it is safe to print. */
public final class DisplayText {
    private static final int LONGEST_QUOTE = 80;

    private DisplayText() {}

    /** Spells out every character that could move the cursor, start an escape sequence, hide or reorder text. */
    public static String safe(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            if (isUnsafe(point)) {
                safe.append("\\u%04x".formatted(point));
            } else {
                safe.appendCodePoint(point);
            }
        });
        return safe.toString();
    }

    /** Escapes the text, shortens it and puts it in double quotes, for an error message. */
    public static String quoted(String text) {
        return '"' + safe(text.length() <= LONGEST_QUOTE ? text : text.substring(0, LONGEST_QUOTE) + "...") + '"';
    }

    /** A count with its noun, as in "1 swap" and "2 swaps". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** A number to twelve digits, with no exponent. */
    public static String rounded(BigDecimal number) {
        return number.round(new MathContext(12)).stripTrailingZeros().toPlainString();
    }

    static boolean isUnsafe(int point) {
        return switch (Character.getType(point)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR,
                    Character.SURROGATE -> true;
            default -> false;
        };
    }
}
