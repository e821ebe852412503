package dev.kula.formats.prices;

import dev.kula.agent.portfolio.ReturnForecast;
import dev.kula.agent.standing.PriceQuotes;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.prices.PriceSeries.PricePoint;
import dev.kula.formats.prices.TickerResolver.Ticker;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The prices of some assets at the times that all of them have one, joined from one or more exported files. */
public final class PriceHistory {
    private static final int FEWEST_ROWS = 3;

    /** A gap of up to this many usual steps is no more than a long weekend in daily prices. */
    private static final int LONGEST_USUAL_GAP = 5;

    /** A file and, if the user says so, the one asset that its prices are of. */
    public record Source(Path path, @Nullable String asset) {
        /** Reads FILE or ASSET=FILE. A file that exists is never split at its equals sign. */
        public static Source parse(String text) {
            int equals = text.indexOf('=');
            return equals <= 0 || Files.exists(Path.of(text))
                    ? new Source(Path.of(text), null)
                    : new Source(Path.of(text.substring(equals + 1)), text.substring(0, equals));
        }
    }

    private final String files;
    private final Map<ChainAsset, PriceSeries> series = new LinkedHashMap<>();
    private final List<List<BigDecimal>> prices = new ArrayList<>();

    private PriceHistory(List<Source> sources) {
        this.files = sources.stream().map(source -> source.path().toString()).collect(Collectors.joining(", "));
    }

    public static PriceHistory read(List<Source> sources, AssetNameResolver names, Instant now, List<String> warnings) {
        var history = new PriceHistory(sources);
        var tickers = new TickerResolver(names);
        for (Source source : sources) {
            Function<Ticker, PriceSeries> seriesOf = ticker -> history.series.computeIfAbsent(ticker.asset(), asset -> {
                String symbol = names.catalog().describe(asset).symbol();
                if (ticker.unwrapped() != null) {
                    warnings.add(source.path() + ": the network has no " + ticker.unwrapped()
                            + ", so its prices are taken for " + symbol);
                }
                return new PriceSeries(symbol);
            });
            new PriceHistoryFileReader(source.path(), tickers, now, warnings).readInto(seriesOf, source.asset());
        }
        history.series.values().forEach(PriceSeries::dropLeadingZeros);
        history.checkCurrencies(warnings);
        history.join(warnings);
        return history;
    }

    /** In the order in which the files first name them. */
    public List<ChainAsset> assets() {
        return List.copyOf(series.keySet());
    }

    public ReturnForecast forecast() {
        return ReturnForecast.fromHistory(assets(), prices);
    }

    /** Each asset's newest price, even if the others have none for that time. */
    public PriceQuotes latest(AssetCatalog catalog, Duration mostAge, Instant now) {
        Map<String, PriceQuotes.Quote> quotes = new HashMap<>();
        series.forEach((asset, own) -> quotes.put(asset.toString(), own.latest()));
        return new PriceQuotes(files, quotes, catalog, mostAge, now);
    }

    private void checkCurrencies(List<String> warnings) {
        Map<String, String> places = new LinkedHashMap<>();
        series.values().forEach(own -> own.placeByCurrency().forEach(places::putIfAbsent));
        List<String> currencies = List.copyOf(places.keySet());
        if (currencies.size() > 1) {
            throw new BadInputException(places.get(currencies.get(1)) + ": this price is in " + currencies.get(1)
                    + ", but that at " + places.get(currencies.get(0)) + " is in " + currencies.get(0)
                    + "; export them all in one currency");
        }
        if (currencies.size() == 1 && !currencies.contains("USD")) {
            series.values().stream()
                    .filter(own -> own.placeByCurrency().isEmpty())
                    .forEach(own -> warnings.add(files + ": the prices of " + own.symbol() + " are taken to be in "
                            + currencies.getFirst() + ", as the others are"));
        }
    }

    /** Prices at the very same times are joined as they are, and so are prices that are all finer than daily. */
    private void join(List<String> warnings) {
        Collection<PriceSeries> all = series.values();
        for (PriceSeries own : all) {
            requireEnough(own.byTime().size(), own.symbol() + " has");
        }
        boolean byDay = all.stream().anyMatch(PriceSeries::isDailyOrSlower)
                && all.stream().map(own -> own.byTime().keySet()).distinct().count() > 1;
        List<NavigableMap<Instant, PricePoint>> columns =
                all.stream().map(own -> byDay ? own.byDay() : own.byTime()).toList();
        List<Instant> shared = columns.getFirst().keySet().stream()
                .filter(time -> columns.stream().allMatch(column -> column.containsKey(time)))
                .toList();
        requireEnough(shared.size(), "the number of " + (byDay ? "days" : "times") + " that all assets share is");
        List<List<PricePoint>> joined = columns.stream()
                .map(column -> shared.stream()
                        .flatMap(time -> Stream.ofNullable(column.get(time)))
                        .toList())
                .toList();
        joined.forEach(
                points -> prices.add(points.stream().map(PricePoint::price).toList()));

        Set<Instant> everyTime = new HashSet<>();
        columns.forEach(column -> everyTime.addAll(column.keySet()));
        all.forEach(own ->
                own.blanks().forEach(time -> everyTime.add(byDay ? PriceSeries.startOfDay(time) : time.toInstant())));
        if (everyTime.size() > shared.size()) {
            PriceSeries shortest =
                    List.copyOf(all).get(columns.indexOf(Collections.min(columns, Comparator.comparingInt(Map::size))));
            warnings.add(
                    files + ": left out " + DisplayText.count(everyTime.size() - shared.size(), byDay ? "day" : "row")
                            + " on which an asset has no price, " + shortest.symbol() + " most often; " + shared.size()
                            + " remain, from " + joined.getFirst().getFirst().label() + " to "
                            + joined.getFirst().getLast().label());
        }
        warnOfGaps(shared, joined.getFirst(), warnings);
        warnOfMixedTimesOfDay(warnings);
    }

    private void requireEnough(int rows, String subject) {
        if (rows < FEWEST_ROWS) {
            throw new BadInputException(files + ": a variance takes at least " + FEWEST_ROWS + " rows of prices, but "
                    + subject + " " + rows);
        }
    }

    private static void warnOfGaps(List<Instant> times, List<PricePoint> points, List<String> warnings) {
        List<Duration> steps = IntStream.range(1, times.size())
                .mapToObj(i -> Duration.between(times.get(i - 1), times.get(i)))
                .toList();
        int longest = steps.indexOf(Collections.max(steps));
        if (steps.get(longest).compareTo(PriceSeries.usualStep(times).multipliedBy(LONGEST_USUAL_GAP)) > 0) {
            PricePoint after = points.get(longest + 1);
            warnings.add(after.row().place() + ": no row lies between "
                    + points.get(longest).label() + " and " + after.label()
                    + ", and the gap counts as one period like any other");
        }
    }

    private void warnOfMixedTimesOfDay(List<String> warnings) {
        List<String> early = series.values().stream()
                .filter(PriceSeries::isTakenAtMidnight)
                .map(PriceSeries::symbol)
                .toList();
        if (!early.isEmpty() && early.size() < series.size()) {
            warnings.add(files + ": " + String.join(", ", early)
                    + " is priced at the start of each day and the rest later, so their covariances"
                    + " come out too low; export all assets from one service");
        }
    }
}
