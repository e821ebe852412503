package dev.kula.formats.text;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads 500ms, 2s, 1.5m, 1h and 7d. */
public final class DurationParser {
    private static final Pattern FORM = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,3})?) ?(ms|s|m|h|d)");

    private DurationParser() {}

    public static Duration parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException(DisplayText.quoted(text)
                    + " is not a duration; write a number and a unit, as in 500ms, 2s, 10m, 1h or 7d");
        }
        Duration unit = switch (parts.group(2)) {
            case "ms" -> Duration.ofMillis(1);
            case "s" -> Duration.ofSeconds(1);
            case "m" -> Duration.ofMinutes(1);
            case "h" -> Duration.ofHours(1);
            default -> Duration.ofDays(1);
        };
        long thousandths = new BigDecimal(parts.group(1)).movePointRight(3).longValueExact();
        return unit.dividedBy(1000).multipliedBy(thousandths);
    }
}
