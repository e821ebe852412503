package dev.kula.formats.prices;

import dev.kula.agent.standing.PriceQuotes;
import dev.kula.formats.csv.CsvRow;
import dev.kula.formats.text.DisplayText;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One asset's prices over time, gathered from any number of files. */
final class PriceSeries {
    /** A day on which clocks change has 23 hours, and some services take their daily price a little early or late. */
    private static final Duration ABOUT_A_DAY = Duration.ofHours(20);

    /**
     * One price.
     *
     * @param label the row's time, as the file writes it
     * @param isClose whether the price is the last of a period that began at {@code time}
     * @param endOfDay when a close of a whole day was current
     */
    record PricePoint(
            BigDecimal price,
            OffsetDateTime time,
            String label,
            boolean isClose,
            Supplier<Instant> endOfDay,
            CsvRow row,
            String column) {}

    private final String symbol;
    private final NavigableMap<Instant, PricePoint> points = new TreeMap<>();
    private final Map<String, String> placeByCurrency = new LinkedHashMap<>();
    private final Set<OffsetDateTime> blanks = new HashSet<>();

    PriceSeries(String symbol) {
        this.symbol = symbol;
    }

    String symbol() {
        return symbol;
    }

    /** Exports of neighbouring periods may overlap, so a repeat of the same price is no error. */
    void add(PricePoint point, @Nullable String currency) {
        PricePoint earlier = points.putIfAbsent(point.time().toInstant(), point);
        if (currency != null) {
            placeByCurrency.computeIfAbsent(currency, first -> point.row().place());
        }
        if (earlier != null && earlier.price().compareTo(point.price()) != 0) {
            throw point.row()
                    .error("another row has the time " + DisplayText.quoted(point.label())
                            + " and a different price of " + symbol + ", at "
                            + earlier.row().place() + "; keep one");
        }
    }

    void addBlank(OffsetDateTime time) {
        blanks.add(time);
    }

    /** The times of the rows that have no price for this asset. */
    Set<OffsetDateTime> blanks() {
        return blanks;
    }

    /** Each currency that the prices are said to be in, and where it is first said. */
    Map<String, String> placeByCurrency() {
        return placeByCurrency;
    }

    /** Some services write 0 for the days before a coin was listed. A later 0 is a fault in the file. */
    void dropLeadingZeros() {
        while (!points.isEmpty() && points.firstEntry().getValue().price().signum() == 0) {
            blanks.add(points.pollFirstEntry().getValue().time());
        }
        for (PricePoint point : points.values()) {
            if (point.price().signum() == 0) {
                throw point.row()
                        .error(point.column() + " is 0, but must be more than zero; leave it empty if it is unknown");
            }
        }
    }

    NavigableMap<Instant, PricePoint> byTime() {
        return points;
    }

    /** A daily export may end in a second price for today, which is left out. Of finer prices, each day's last is taken. */
    NavigableMap<Instant, PricePoint> byDay() {
        boolean daily = isDailyOrSlower();
        NavigableMap<Instant, PricePoint> days = new TreeMap<>();
        points.values()
                .forEach(point -> days.merge(startOfDay(point.time()), point, (first, later) -> daily ? first : later));
        return days;
    }

    /** The date as it is written, whatever its offset, so that a day in New York joins the same day in UTC. */
    static Instant startOfDay(OffsetDateTime time) {
        return time.toLocalDate().atStartOfDay().toInstant(ZoneOffset.UTC);
    }

    boolean isDailyOrSlower() {
        return points.size() < 2 || usualStep(List.copyOf(points.keySet())).compareTo(ABOUT_A_DAY) >= 0;
    }

    /** Whether each day's price is the one at its start, as CoinGecko gives it. */
    boolean isTakenAtMidnight() {
        PricePoint first = points.firstEntry().getValue();
        return isDailyOrSlower() && !first.isClose() && first.time().getHour() == 0;
    }

    /** The newest price. A candle shorter than a day is dated from its start, which can only make it go stale sooner. */
    PriceQuotes.Quote latest() {
        PricePoint last = points.lastEntry().getValue();
        boolean isDaysClose =
                last.isClose() && isDailyOrSlower() && last.time().toLocalTime().equals(LocalTime.MIDNIGHT);
        return new PriceQuotes.Quote(
                last.price(), isDaysClose ? last.endOfDay().get() : last.time().toInstant());
    }

    /** The median distance between neighbours, of two or more times in order. */
    static Duration usualStep(List<Instant> times) {
        return IntStream.range(1, times.size())
                .mapToObj(i -> Duration.between(times.get(i - 1), times.get(i)))
                .sorted()
                .toList()
                .get((times.size() - 2) / 2);
    }
}
