package dev.kula.formats.prices;

import dev.kula.formats.csv.CsvBodyReader;
import dev.kula.formats.csv.CsvHeader;
import dev.kula.formats.csv.CsvRow;
import dev.kula.formats.csv.CsvTable;
import dev.kula.formats.prices.PriceHistoryHeaderFinder.TableTop;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which columns of a price history hold its times and prices. A wide table has a column for each asset. Any other has one
 * column of closing prices, whose asset is named in the header, in another column or by the file's name.
 */
final class PriceHistoryColumnLayout {
    /** Binance, Kraken and Coinbase write a time, three prices and the close, and then more, with no header. */
    static final List<String> CANDLE_COLUMNS = List.of("time", "column 2", "column 3", "column 4", "close");

    private static final String PRICE_WORD = "((?:adj[\\h._]?)?close|price)";
    private static final Pattern PRICE_THEN_TICKER =
            Pattern.compile("(?i)[('\\h]*" + PRICE_WORD + "[-_.,:('\\h]*([^')]+)[')]*");
    private static final Pattern TICKER_THEN_PRICE =
            Pattern.compile("(?i)[('\\h]*([^']+?)[-_.,:('\\h]+" + PRICE_WORD + "[')]*");
    private static final Pattern BRACKETED = Pattern.compile(".+\\((\\w+)\\)");

    /**
     * A column of prices.
     *
     * @param ticker what the header calls its asset, or null if it does not say
     * @param rank its name's place in {@link PriceHistoryColumnNames#PRICES}
     */
    record PriceColumn(
            String name, @Nullable String ticker, @Nullable String currency, int rank) {}

    private final TextFile file;
    private final TableTop top;
    private final TickerResolver tickers;
    private final List<String> names = new ArrayList<>();
    private final Map<String, List<String>> wordsByName = new LinkedHashMap<>();

    PriceHistoryColumnLayout(TextFile file, TickerResolver tickers) {
        this.file = file;
        this.top = PriceHistoryHeaderFinder.find(file);
        this.tickers = tickers;
        for (int place = 0; place < top.width(); place++) {
            List<String> words = hasHeader() ? top.wordsAt(place) : List.of(defaultName(place));
            // Pandas leaves its index unnamed, be that the time or the row's number.
            String name = words.isEmpty() && place == 0 ? "column 1" : String.join(" ", words);
            names.add(name);
            if (!name.isEmpty() && !CsvTable.isNotes(name) && wordsByName.put(name, words) != null) {
                throw file.error(line(), "the column " + DisplayText.quoted(name) + " appears twice; keep one");
            }
        }
    }

    int line() {
        return top.line();
    }

    boolean hasHeader() {
        return !top.header().isEmpty();
    }

    List<CsvRow> rows() {
        Map<String, Integer> places =
                wordsByName.keySet().stream().collect(Collectors.toMap(name -> name, names::indexOf));
        List<String> times = timeColumns();
        return new CsvBodyReader(
                        new CsvHeader(file, line(), places, List.of()),
                        top.firstRow().separator(),
                        top.header(),
                        names)
                .rows(column -> !times.contains(column));
    }

    /** There is at least one. A later one serves if an earlier one cannot be read. */
    List<String> timeColumns() {
        List<String> named = named(PriceHistoryColumnNames.TIMES);
        // DATA and DAY are tokens too, so a network's symbol is the time only if nothing else is.
        List<String> plain =
                named.stream().filter(name -> !tickers.isNetworkName(name)).toList();
        return !plain.isEmpty() ? plain : named.isEmpty() ? List.of(names.getFirst()) : List.of(named.getFirst());
    }

    /** The columns that have one of these names, in the order of the names. */
    List<String> named(List<String> keys) {
        return keys.stream()
                .flatMap(key -> wordsByName.entrySet().stream()
                        .filter(column -> column.getValue().stream()
                                .map(PriceHistoryColumnNames::key)
                                .anyMatch(key::equals))
                        .map(Map.Entry::getKey))
                .distinct()
                .toList();
    }

    /** Whether a row's time is when its period began, and its price the one at which the period ended. */
    boolean isCandle(PriceColumn column) {
        return column.rank() < PriceHistoryColumnNames.CLOSES.size()
                || !named(List.of("open")).isEmpty();
    }

    /** Either one column with no ticker, or one for each ticker. */
    List<PriceColumn> priceColumns() {
        List<String> times = timeColumns();
        List<String> others = wordsByName.entrySet().stream()
                .filter(column ->
                        !times.contains(column.getKey()) && !column.getValue().isEmpty())
                .map(Map.Entry::getKey)
                .toList();
        List<PriceColumn> closes = others.stream()
                .filter(name -> !tickers.isNetworkName(name))
                .flatMap(name -> asPriceColumn(name).stream())
                .toList();
        Optional<PriceColumn> single = closes.stream()
                .filter(column -> column.ticker() == null)
                .min(Comparator.comparingInt(PriceColumn::rank));
        if (single.isPresent()) {
            requireNoAssetColumn(single.get(), others);
            return List.of(single.get());
        }
        if (namesTickers(closes)) {
            Map<String, PriceColumn> best = new LinkedHashMap<>();
            closes.forEach(column -> best.merge(
                    String.valueOf(column.ticker()), column, (one, other) -> other.rank() < one.rank() ? other : one));
            return List.copyOf(best.values());
        }
        if (others.isEmpty() || !named(List.of("open", "high", "low")).stream().allMatch(tickers::isNetworkName)) {
            throw file.error(
                    line(),
                    "the header names no asset and no closing price; add a column for each asset, or one called close");
        }
        return others.stream()
                .map(name -> new PriceColumn(name, name, null, Integer.MAX_VALUE))
                .toList();
    }

    private void requireNoAssetColumn(PriceColumn single, List<String> others) {
        if (!isCandle(single)) {
            others.stream().filter(tickers::isNetworkName).findFirst().ifPresent(asset -> {
                throw file.error(
                        line(),
                        "both " + DisplayText.quoted(asset) + " and " + DisplayText.quoted(single.name())
                                + " could hold prices; remove one");
            });
        }
    }

    /** A lone "price_eth" may be the price of ether or a price in ether, so it names no ticker. */
    private boolean namesTickers(List<PriceColumn> closes) {
        if (top.header().size() > 1) {
            return !closes.isEmpty();
        }
        List<PriceColumn> known = closes.stream()
                .filter(column -> tickers.find(String.valueOf(column.ticker())).isPresent())
                .toList();
        return known.size() > 1
                || known.stream()
                        .anyMatch(column ->
                                TICKER_THEN_PRICE.matcher(column.name()).matches()
                                        || TickerResolver.currency(String.valueOf(column.ticker()))
                                                .isEmpty());
    }

    private Optional<PriceColumn> asPriceColumn(String name) {
        List<String> words = wordsByName.getOrDefault(name, List.of());
        if (words.size() == 2) {
            return priced(name, words.get(0), words.get(1)).or(() -> priced(name, words.get(1), words.get(0)));
        }
        Matcher bracketed = BRACKETED.matcher(name);
        Matcher after = PRICE_THEN_TICKER.matcher(name);
        Matcher before = TICKER_THEN_PRICE.matcher(name);
        return priced(name, name, bracketed.matches() ? bracketed.group(1) : null)
                .or(() -> after.matches() ? priced(name, after.group(1), after.group(2)) : Optional.empty())
                .or(() -> before.matches() ? priced(name, before.group(2), before.group(1)) : Optional.empty());
    }

    /** The word beside the price's name is a ticker, unless it is a currency, as in "Close (USD)". */
    private static Optional<PriceColumn> priced(String name, String field, @Nullable String beside) {
        int rank = PriceHistoryColumnNames.PRICES.indexOf(PriceHistoryColumnNames.key(field));
        if (rank < 0) {
            return Optional.empty();
        }
        return Optional.of(
                beside != null && TickerResolver.isFiat(beside)
                        ? new PriceColumn(name, null, beside.toUpperCase(Locale.ROOT), rank)
                        : new PriceColumn(name, beside, null, rank));
    }

    private String defaultName(int place) {
        if (top.width() == 2) {
            return place == 0 ? "time" : "price";
        }
        if (top.width() < CANDLE_COLUMNS.size()) {
            throw file.error(line(), "found no header; add a line such as date,ETH,BTC or date,close");
        }
        return place < CANDLE_COLUMNS.size() ? CANDLE_COLUMNS.get(place) : "column " + (place + 1);
    }
}
