package dev.kula.formats.prices;

import dev.kula.formats.BadInputException;
import dev.kula.formats.csv.CsvRow;
import dev.kula.formats.prices.PriceHistoryColumnLayout.PriceColumn;
import dev.kula.formats.prices.PriceHistoryTimeReader.RowTime;
import dev.kula.formats.prices.PriceSeries.PricePoint;
import dev.kula.formats.prices.TickerResolver.Ticker;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.Require;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one file of a price history, and adds each of its prices to the series of its asset. */
final class PriceHistoryFileReader {
    private static final Pattern NO_PRICE = Pattern.compile("(?i)|-+|\\.|#?n/?a|nan|null|none");
    private static final Map<String, String> CURRENCY_BY_SIGN = Map.of("$", "USD", "\u20ac", "EUR", "\u00a3", "GBP");

    private final TextFile file;
    private final TickerResolver tickers;
    private final Instant now;
    private final List<String> warnings;
    private final PriceHistoryColumnLayout layout;
    private final List<CsvRow> rows;

    PriceHistoryFileReader(Path path, TickerResolver tickers, Instant now, List<String> warnings) {
        this.file = TextFile.read(path, warnings);
        this.tickers = tickers;
        this.now = now;
        this.warnings = warnings;
        this.layout = checking(1, () -> new PriceHistoryColumnLayout(file, tickers));
        this.rows = checking(layout.line(), layout::rows);
    }

    /** The asset, if it is not null, is the one that the user gave for the whole file. */
    void readInto(Function<Ticker, PriceSeries> seriesOf, @Nullable String asset) {
        List<PriceColumn> columns = checking(layout.line(), layout::priceColumns);
        if (!layout.hasHeader() && layout.isCandle(columns.getFirst())) {
            rows.forEach(PriceHistoryFileReader::requireCandle);
        }
        if (asset != null && columns.size() > 1) {
            throw file.error(
                    layout.line(),
                    "the file has prices of several assets, so give its name alone, without " + asset + "=");
        }
        List<RowTime> times = new PriceHistoryTimeReader(file, rows, now, warnings).read(layout.timeColumns());
        var clock = new TimeColumnParser(file.path(), Stream.empty(), now);
        List<String> currencyColumns = layout.named(PriceHistoryColumnNames.CURRENCIES);
        Set<Ticker> seen = new HashSet<>();
        for (PriceColumn column : columns) {
            Function<CsvRow, Optional<Ticker>> tickerOf = checking(layout.line(), () -> tickerSource(column, asset));
            if (columns.size() > 1 && !seen.add(tickerOf.apply(rows.getFirst()).orElseThrow())) {
                throw file.error(
                        layout.line(), "the column " + DisplayText.quoted(column.name()) + " appears twice; keep one");
            }
            boolean isCandle = layout.isCandle(column);
            for (int at = 0; at < rows.size(); at++) {
                CsvRow row = rows.get(at);
                RowTime time = times.get(at);
                tickerOf.apply(row).ifPresent(ticker -> {
                    PriceSeries series = seriesOf.apply(ticker);
                    if (NO_PRICE.matcher(row.text(column.name())).matches()) {
                        series.addBlank(time.time());
                        return;
                    }
                    boolean isClose = isCandle || TimeColumnParser.isDateAlone(time.text());
                    series.add(
                            new PricePoint(
                                    row.money(column.name()),
                                    time.time(),
                                    time.text(),
                                    isClose,
                                    () -> clock.endOfDay(time.time()),
                                    row,
                                    column.name()),
                            currency(ticker, column, row, currencyColumns));
                });
            }
        }
    }

    /** What the user says of the asset wins over the header, that over a column, and that over the file's name. */
    private Function<CsvRow, Optional<Ticker>> tickerSource(PriceColumn column, @Nullable String asset) {
        String stated = asset != null ? asset : column.ticker();
        if (stated != null) {
            Optional<Ticker> ticker = Optional.of(tickers.require(stated));
            layout.named(PriceHistoryColumnNames.SYMBOLS).stream()
                    .filter(name -> column.ticker() == null)
                    .forEach(this::requireOneValue);
            return row -> ticker;
        }
        Optional<String> symbols = symbolColumn();
        if (symbols.isPresent()) {
            warnOfUnknownAssets(symbols.get());
            return row -> row.read(symbols.get(), tickers::find);
        }
        Optional<Ticker> ticker = tickers.fromFileName(file.path());
        Require.that(
                ticker.isPresent(),
                "neither a column nor the file's name gives an asset of the network; say which it is, as in --history ETH="
                        + file.path());
        return row -> ticker;
    }

    private void requireOneValue(String column) {
        Require.that(values(column).size() == 1, "the file has prices of several assets, so give its name alone");
    }

    private Optional<String> symbolColumn() {
        List<String> certain = layout.named(PriceHistoryColumnNames.SYMBOLS);
        List<String> currencies = layout.named(PriceHistoryColumnNames.CURRENCIES);
        Optional<String> found = Stream.concat(
                        certain.stream(), layout.named(PriceHistoryColumnNames.POSSIBLE_SYMBOLS).stream())
                .filter(column -> !currencies.contains(column)
                        || (certain.isEmpty() && !values(column).stream().allMatch(PriceHistoryFileReader::isMoney)))
                .filter(column -> values(column).stream()
                        .anyMatch(name -> tickers.find(name).isPresent()))
                .findFirst();
        if (found.isEmpty() && !certain.isEmpty()) {
            rows.getFirst().read(certain.getFirst(), tickers::require);
        }
        return found;
    }

    /** A long table often lists a whole market, of which the network has a few assets. */
    private void warnOfUnknownAssets(String column) {
        List<String> unknown = values(column).stream()
                .filter(name -> tickers.find(name).isEmpty())
                .toList();
        if (!unknown.isEmpty()) {
            warnings.add(file.path() + ": passed over " + DisplayText.count(unknown.size(), "asset")
                    + " that the network file and --token-list do not have, such as "
                    + DisplayText.quoted(unknown.getFirst()));
        }
    }

    private List<String> values(String column) {
        return rows.stream()
                .map(row -> Normalizer.normalize(row.text(column), Normalizer.Form.NFC))
                .distinct()
                .toList();
    }

    private static boolean isMoney(String code) {
        return TickerResolver.currency(code).filter(TickerResolver::isFiat).isPresent();
    }

    private @Nullable String currency(Ticker ticker, PriceColumn column, CsvRow row, List<String> currencyColumns) {
        return Optional.ofNullable(ticker.currency())
                .or(() -> Optional.ofNullable(column.currency()))
                .or(() -> currencyColumns.stream()
                        .map(row::text)
                        .filter(code -> !tickers.find(code).equals(Optional.of(ticker)))
                        .findFirst()
                        .flatMap(TickerResolver::currency))
                .or(() -> CURRENCY_BY_SIGN.keySet().stream()
                        .filter(row.text(column.name())::contains)
                        .findFirst()
                        .map(CURRENCY_BY_SIGN::get))
                .orElse(null);
    }

    /** With no header, only the prices can show that the fifth column is the close. Some exchanges put it third. */
    private static void requireCandle(CsvRow row) {
        List<BigDecimal> prices = PriceHistoryColumnLayout.CANDLE_COLUMNS.stream()
                .skip(1)
                .map(row::money)
                .toList();
        BigDecimal high = Collections.max(prices);
        BigDecimal low = Collections.min(prices);
        boolean openFirst = prices.get(1).compareTo(high) == 0 && prices.get(2).compareTo(low) == 0;
        boolean lowFirst = prices.get(0).compareTo(low) == 0 && prices.get(1).compareTo(high) == 0;
        if (!openFirst && !lowFirst) {
            throw row.error(
                    "the file has no header, and this is neither time,open,high,low,close nor time,low,high,open,close; add a header");
        }
    }

    /** Reports the refusal of an asset's name at a line of this file. */
    private <T> T checking(int line, Supplier<T> step) {
        return BadInputException.checking(file.path() + ":" + line, step);
    }
}
