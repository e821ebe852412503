package dev.kula.formats.prices;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What price services call their columns. Each list is in order of preference, and holds {@link #key}s. */
final class PriceHistoryColumnNames {
    /** A candle's opening time comes before its closing time, which is in the future while the candle lasts. */
    static final List<String> TIMES = List.of(
            "time",
            "date",
            "timeopen",
            "opentime",
            "timestamp",
            "datetime",
            "snappedat",
            "day",
            "start",
            "starttime",
            "timeperiodstart",
            "unix",
            "unixtime",
            "unixtimestamp",
            "epoch",
            "updated",
            "updatedat",
            "lastupdated",
            "asof",
            "observationdate",
            "timeclose",
            "closetime",
            "datum",
            "fecha",
            "data");

    static final List<String> CLOSES = List.of(
            "close",
            "closelast",
            "closeprice",
            "priceclose",
            "closingprice",
            "adjclose",
            "adjustedclose",
            "last",
            "lastprice",
            "zuletzt",
            "schlusskurs",
            "ultimo",
            "dernier",
            "zamkniecie");
    static final List<String> PRICES = Stream.concat(CLOSES.stream(), Stream.of("price", "prices", "value", "rate"))
            .toList();

    /** These always name each row's asset. */
    static final List<String> SYMBOLS =
            List.of("asset", "symbol", "ticker", "token", "pair", "productid", "instrument");
    /** These may do so. CoinMarketCap's "name", for one, is the number of the currency. */
    static final List<String> POSSIBLE_SYMBOLS =
            List.of("coin", "coinid", "crypto", "market", "code", "slug", "id", "name", "currency");

    static final List<String> CURRENCIES = List.of("currency", "vscurrency", "quote", "quotecurrency");

    private PriceHistoryColumnNames() {}

    /** A name's letters and digits, in lower case and without accents or a remark in brackets: "4. Close (USD)" gives close. */
    static String key(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .replaceAll("^[0-9][a-z]?\\. |(?<=.)\\([^()]*\\)|[^a-z0-9]", "");
    }

    static boolean isTime(String name) {
        return TIMES.contains(key(name));
    }
}
