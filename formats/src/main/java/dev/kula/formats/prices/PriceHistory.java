package dev.kula.formats.prices;

import dev.kula.agent.portfolio.ReturnForecast;
import dev.kula.agent.standing.PriceQuotes;
import dev.kula.formats.csv.CsvRow;
import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A CSV with a {@code time} column and one of prices for each asset. The rows may come in any order. */
public record PriceHistory(Path path, List<ChainAsset> assets, NavigableMap<Instant, List<BigDecimal>> rows) {
    private static final CsvTable.Columns COLUMNS = new CsvTable.Columns(List.of("time"), List.of(), true);
    private static final int FEWEST_ROWS = 3;

    /** In usual steps. */
    private static final int LONG_WEEKEND = 5;

    public static PriceHistory read(Path path, AssetNameResolver names, Instant now, List<String> warnings) {
        TextFile file = TextFile.read(path, warnings);
        List<CsvRow> rows = new CsvTable(file, COLUMNS).rows(column -> !column.equals("time"));
        if (rows.size() < FEWEST_ROWS) {
            throw file.error(
                    1, "a variance takes at least " + FEWEST_ROWS + " rows of prices, but there are " + rows.size());
        }
        Map<String, ChainAsset> columns = rows.getFirst().header().readOthers(names::asset);
        var times = new TimeColumnParser(path, rows.stream().map(row -> row.text("time")), now);
        NavigableMap<Instant, CsvRow> byTime = new TreeMap<>();
        for (CsvRow row : rows) {
            if (byTime.put(row.read("time", times::parse), row) != null) {
                throw row.error("another row has the time " + DisplayText.quoted(row.text("time")) + "; keep one");
            }
        }
        warnOfGaps(byTime, warnings);
        NavigableMap<Instant, List<BigDecimal>> prices = new TreeMap<>();
        byTime.forEach((time, row) ->
                prices.put(time, columns.keySet().stream().map(row::positive).toList()));
        return new PriceHistory(path, List.copyOf(columns.values()), prices);
    }

    private static void warnOfGaps(NavigableMap<Instant, CsvRow> rows, List<String> warnings) {
        List<Instant> times = List.copyOf(rows.keySet());
        List<Duration> steps = IntStream.range(1, times.size())
                .mapToObj(i -> Duration.between(times.get(i - 1), times.get(i)))
                .toList();
        Duration usual = steps.stream().sorted().toList().get((steps.size() - 1) / 2);
        int longest = steps.indexOf(Collections.max(steps));
        if (steps.get(longest).compareTo(usual.multipliedBy(LONG_WEEKEND)) > 0) {
            List<CsvRow> ends = List.copyOf(rows.values()).subList(longest, longest + 2);
            warnings.add(ends.getLast().place() + ": no row lies between "
                    + ends.getFirst().text("time") + " and " + ends.getLast().text("time")
                    + ", and the gap counts as one period like any other");
        }
    }

    public ReturnForecast outlook() {
        return ReturnForecast.fromHistory(
                assets,
                IntStream.range(0, assets.size())
                        .mapToObj(i ->
                                rows.values().stream().map(row -> row.get(i)).toList())
                        .toList());
    }

    /** The newest row. */
    public PriceQuotes latest(AssetCatalog catalog, Duration mostAge, Instant now) {
        Map<String, PriceQuotes.Quote> quotes = new HashMap<>();
        for (int i = 0; i < assets.size(); i++) {
            quotes.put(
                    assets.get(i).toString(),
                    new PriceQuotes.Quote(rows.lastEntry().getValue().get(i), rows.lastKey()));
        }
        return new PriceQuotes(path.toString(), quotes, catalog, mostAge, now);
    }
}
