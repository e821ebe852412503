package dev.kula.formats.prices;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.Require;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one column of dates and times. Without an offset a time is UTC. One unambiguous date settles for the whole column whether days or months come first. */
final class TimeColumnParser {
    /** Seconds, milliseconds, microseconds or nanoseconds since 1970. */
    private static final Pattern EPOCH = Pattern.compile("[0-9]{10}([0-9]{3}){0,3}(\\.[0-9]+)?");

    private static final Pattern COMPACT_DATE = Pattern.compile("^((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])(?![0-9])");
    private static final Pattern FORM = Pattern.compile(
            "(?i)([0-9]{1,4})([-/.])([0-9]{1,2})\\2([0-9]{1,4})"
                    + "(?:[T,\\h]+([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,][0-9]+)?)?\\h*([AP]M)?\\h*(Z|UTC|GMT|[+-][0-9]{2}(?::?[0-9]{2})?)?)?");
    private static final Pattern NAMED_MONTH =
            Pattern.compile("^(?:([0-9]{1,2})[-\\h])?(\\p{Alpha}{3,9})\\.?[-\\h](?:([0-9]{1,2}),?\\h)?([0-9]{4})");
    private static final int MONTHS = 12;
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

    private final Path file;
    private final Instant now;
    private boolean daysComeFirst;
    private boolean monthsComeFirst;

    TimeColumnParser(Path file, Stream<String> column, Instant now) {
        this.file = file;
        this.now = now;
        column.map(FORM::matcher)
                .filter(parts -> parts.matches() && parts.group(1).length() <= 2)
                .forEach(parts -> {
                    daysComeFirst |= Integer.parseInt(parts.group(1)) > MONTHS
                            || parts.group(2).equals(".");
                    monthsComeFirst |= Integer.parseInt(parts.group(3)) > MONTHS;
                });
    }

    /** Whether the text has the shape of a date or a time, be it a valid one or not. */
    static boolean looksLikeTime(String text) {
        return EPOCH.matcher(text).matches() || FORM.matcher(normalised(text)).matches();
    }

    /** Whether no date in the column shows if days or months come first. */
    boolean lacksDateOrder() {
        return !daysComeFirst && !monthsComeFirst;
    }

    TimeColumnParser assuming(boolean daysFirst) {
        var parser = new TimeColumnParser(file, Stream.empty(), now);
        parser.daysComeFirst = daysFirst;
        parser.monthsComeFirst = !daysFirst;
        return parser;
    }

    /** When the price was current. A date alone stands for the end of that day. */
    Instant parse(String text) {
        OffsetDateTime written = parseAsWritten(text);
        return isDateAlone(text) ? endOfDay(written) : written.toInstant();
    }

    static boolean isDateAlone(String text) {
        Matcher parts = FORM.matcher(normalised(text));
        return parts.matches() && parts.group(5) == null;
    }

    /** The end of the day that starts at this time or, if that day is not over, when the file was saved. */
    Instant endOfDay(OffsetDateTime start) {
        Instant end = start.plusDays(1).toInstant();
        return end.isAfter(now) ? savedAt() : end;
    }

    /** Keeps the offset, and so the date, that the text gives. A date alone is the start of that day in UTC. */
    OffsetDateTime parseAsWritten(String text) {
        Matcher parts = FORM.matcher(normalised(text));
        try {
            if (EPOCH.matcher(text).matches()) {
                return past(
                        text,
                        Instant.ofEpochSecond(Long.parseLong(text.substring(0, 10)))
                                .atOffset(ZoneOffset.UTC));
            }
            Require.that(
                    parts.matches()
                            && (parts.group(1).length() == 4 || parts.group(4).length() == 4),
                    DisplayText.quoted(text) + " is not a time such as 2026-01-31 or 2026-01-31T16:00:00Z");
            LocalDate date = date(text, parts);
            if (parts.group(5) == null) {
                // The date is in the future only if it has not begun in any time zone.
                past(text, date.atStartOfDay().atOffset(ZoneOffset.ofHours(14)));
                return date.atStartOfDay().atOffset(ZoneOffset.UTC);
            }
            return past(text, date.atTime(time(parts)).atOffset(offset(parts.group(9))));
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(DisplayText.quoted(text) + " is no day or time that exists", e);
        }
    }

    private static String normalised(String text) {
        return withNumberedMonth(COMPACT_DATE.matcher(text).replaceFirst("$1-$2-$3"));
    }

    /** Rewrites 14 Dec 2026 and December 14, 2026 with the year first, and leaves anything else as it is. */
    private static String withNumberedMonth(String text) {
        Matcher parts = NAMED_MONTH.matcher(text);
        if (!parts.find() || (parts.group(1) == null) == (parts.group(3) == null)) {
            return text;
        }
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(parts.group(2).toUpperCase(Locale.ROOT)))
                .findFirst()
                .map(month -> parts.replaceFirst("$4-" + month.getValue() + "-$1$3"))
                .orElse(text);
    }

    Instant savedAt() {
        try {
            Instant saved = Files.getLastModifiedTime(file).toInstant().truncatedTo(ChronoUnit.SECONDS);
            if (saved.isAfter(now.plus(CLOCK_SKEW))) {
                throw new BadInputException(
                        file + " was saved in the future, at " + saved + "; give each price a time");
            }
            return saved;
        } catch (IOException e) {
            throw new BadInputException(file + ": cannot tell when it was saved; give each price a time", e);
        }
    }

    /** Refuses a time in the future, since its price would never go stale. */
    private OffsetDateTime past(String text, OffsetDateTime time) {
        Require.that(
                !time.toInstant().isAfter(now.plus(CLOCK_SKEW)),
                DisplayText.quoted(text) + " is in the future; a time without an offset is UTC");
        return time;
    }

    private LocalDate date(String text, Matcher parts) {
        int first = Integer.parseInt(parts.group(1));
        int second = Integer.parseInt(parts.group(3));
        int third = Integer.parseInt(parts.group(4));
        if (parts.group(1).length() == 4) {
            return LocalDate.of(first, second, third);
        }
        Require.that(
                daysComeFirst != monthsComeFirst || first == second,
                DisplayText.quoted(text) + " could have the day or the month first; write it as YYYY-MM-DD");
        return daysComeFirst ? LocalDate.of(third, second, first) : LocalDate.of(third, first, second);
    }

    private static LocalTime time(Matcher parts) {
        int hour = Integer.parseInt(parts.group(5));
        String half = parts.group(8);
        return LocalTime.of(
                half == null ? hour : hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0),
                Integer.parseInt(parts.group(6)),
                Integer.parseInt(Objects.requireNonNullElse(parts.group(7), "0")));
    }

    private static ZoneOffset offset(@Nullable String text) {
        return text == null || Character.isLetter(text.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(text);
    }
}
