package dev.kula.formats.prices;

import dev.kula.formats.BadInputException;
import dev.kula.formats.csv.CsvRow;
import dev.kula.formats.text.TextFile;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the time of each row of a price history, from the first column of times that can be read throughout. */
final class PriceHistoryTimeReader {
    private static final Pattern TIME_OF_DAY = Pattern.compile("([0-9]{1,2}):?([0-9]{2}):?([0-9]{2})?");
    private static final int LONG_WEEKEND_DAYS = 4;

    /** A row's time as the file writes it, and as it is understood. */
    record RowTime(String text, OffsetDateTime time) {}

    private final TextFile file;
    private final List<CsvRow> rows;
    private final Instant now;
    private final List<String> warnings;

    PriceHistoryTimeReader(TextFile file, List<CsvRow> rows, Instant now, List<String> warnings) {
        this.file = file;
        this.rows = rows;
        this.now = now;
        this.warnings = warnings;
    }

    List<RowTime> read(List<String> columns) {
        // Stooq and MetaTrader keep the time of day in a column of its own.
        if (columns.size() > 1 && rows.stream().allMatch(row -> isTimeOfDay(row.text(columns.getFirst())))) {
            return read(
                    columns.get(1), row -> row.name(columns.get(1)) + " " + withColons(row.text(columns.getFirst())));
        }
        List<BadInputException> refusals = new ArrayList<>();
        for (String column : columns) {
            try {
                return read(column, row -> row.name(column));
            } catch (BadInputException refusal) {
                refusals.add(refusal);
            }
        }
        throw refusals.getFirst();
    }

    private List<RowTime> read(String column, Function<CsvRow, String> textOf) {
        List<String> texts = rows.stream().map(textOf).toList();
        TimeColumnParser parser = withDateOrder(new TimeColumnParser(file.path(), texts.stream(), now), texts);
        return IntStream.range(0, rows.size())
                .mapToObj(at -> new RowTime(
                        texts.get(at),
                        rows.get(at).read(column, any -> inUtcIfItsMidnight(parser.parseAsWritten(texts.get(at))))))
                .toList();
    }

    /** A history of under two weeks may have no day above 12. The order that makes its rows consecutive days is then taken. */
    private TimeColumnParser withDateOrder(TimeColumnParser parser, List<String> texts) {
        if (!parser.lacksDateOrder() || isDaily(parser, texts)) {
            return parser;
        }
        boolean daysFirst = isDaily(parser.assuming(true), texts);
        if (daysFirst == isDaily(parser.assuming(false), texts)) {
            return parser;
        }
        warnings.add(file.warning(
                rows.getFirst().line(),
                "the dates were read with the " + (daysFirst ? "day" : "month")
                        + " first, which makes the rows daily; if they are monthly, write them as YYYY-MM-DD"));
        return parser.assuming(daysFirst);
    }

    private static boolean isDaily(TimeColumnParser parser, List<String> texts) {
        try {
            long[] days = texts.stream()
                    .mapToLong(text -> parser.parseAsWritten(text).toLocalDate().toEpochDay())
                    .sorted()
                    .distinct()
                    .toArray();
            return days.length > 1
                    && IntStream.range(1, days.length).allMatch(at -> days[at] - days[at - 1] <= LONG_WEEKEND_DAYS);
        } catch (IllegalArgumentException unreadable) {
            return false;
        }
    }

    /** A UTC day that an export shows in local time, as 19:00 on the day before, must still join that UTC day. */
    private static OffsetDateTime inUtcIfItsMidnight(OffsetDateTime time) {
        OffsetDateTime utc = time.withOffsetSameInstant(ZoneOffset.UTC);
        return utc.toLocalTime().equals(LocalTime.MIDNIGHT) ? utc : time;
    }

    private static boolean isTimeOfDay(String text) {
        return (text.contains(":") || text.length() == 6)
                && TIME_OF_DAY.matcher(text).matches();
    }

    private static String withColons(String time) {
        return time.contains(":") ? time : TIME_OF_DAY.matcher(time).replaceFirst("$1:$2:$3");
    }
}
