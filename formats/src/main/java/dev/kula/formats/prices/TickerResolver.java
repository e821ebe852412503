package dev.kula.formats.prices;

import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the asset behind a name that a price service uses: ETH, ETH-USD, ETHUSDT, XXBTZUSD, Ethereum or a file's name. */
final class TickerResolver {
    /** Coins that track the dollar count as dollars, since most exchanges quote nothing else. */
    private static final Set<String> DOLLARS = Set.of("USD", "USDT", "USDC", "BUSD", "FDUSD", "TUSD", "USDP", "DAI");

    private static final Set<String> FIAT = Set.of(
            "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "NZD", "CNY", "KRW", "INR", "BRL", "TRY", "PLN", "SGD",
            "HKD", "MXN", "ZAR", "RUB");
    private static final Set<String> QUOTE_COINS = Set.of("BTC", "ETH", "BNB");

    /** Kraken's codes, and the names under which services list well-known coins. */
    private static final Map<String, String> SYMBOLS = Stream.of(
                    "BTC XBT XXBT BITCOIN",
                    "ETH XETH ETHEREUM ETHER",
                    "USD ZUSD",
                    "EUR ZEUR",
                    "GBP ZGBP",
                    "JPY ZJPY",
                    "CAD ZCAD",
                    "DOGE XDG XXDG DOGECOIN",
                    "LTC XLTC LITECOIN",
                    "XRP XXRP RIPPLE",
                    "ETC XETC ETHEREUMCLASSIC",
                    "BCH BITCOINCASH",
                    "USDT TETHER TETHERUSDT",
                    "USDC USDCOIN",
                    "WBTC WRAPPEDBITCOIN",
                    "WETH WRAPPEDETHER",
                    "BNB BINANCECOIN",
                    "SOL SOLANA",
                    "ADA CARDANO",
                    "DOT POLKADOT",
                    "AVAX AVALANCHE",
                    "LINK CHAINLINK",
                    "UNI UNISWAP",
                    "ARB ARBITRUM",
                    "OP OPTIMISM",
                    "MKR MAKER",
                    "SHIB SHIBAINU",
                    "TRX TRON")
            .map(names -> List.of(names.split(" ")))
            .flatMap(names -> names.stream().skip(1).map(name -> Map.entry(name, names.getFirst())))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    /** Words in a file's name that say where it came from or what period it covers, and nothing of the asset. */
    private static final Pattern FILLER = Pattern.compile(
            "(?i)[0-9]+(s|m|min|h|hr|d|day|days|w|wk|mo|y|yr)?|[dhwmv]|max|all"
                    + "|hist|history|historical|data|historicaldata|prices?|quotes?|close|chart|graph|export|download|copy|sample|spot|to|from"
                    + "|day|daily|hour|hourly|minute|weekly|monthly|candles?|klines?|ohlcv?t?"
                    + "|yahoo|yf|yfinance|finance|coingecko|gecko|coinmarketcap|cmc|coincodex|coindesk|coinmetrics|cryptocompare|investing|com"
                    + "|cryptodatadownload|cdd|tradingview|nasdaq|stooq|binance|kraken|coinbase|bitstamp|bitfinex|gemini|poloniex|kucoin|okx|bybit");

    private static final Pattern JOINER = Pattern.compile("[-/_:\\h]+");
    private static final int LONGEST_PAIR = 64;

    /**
     * An asset and what its price is in.
     *
     * @param currency null if the name does not say
     * @param unwrapped the coin that the name gave, if the network has only its wrapped form
     */
    record Ticker(
            ChainAsset asset,
            @Nullable String currency,
            @Nullable String unwrapped) {}

    private final AssetNameResolver names;
    private final Map<String, Optional<Ticker>> cache = new HashMap<>();

    TickerResolver(AssetNameResolver names) {
        this.names = names;
    }

    boolean isNetworkName(String name) {
        return names.find(name).isPresent();
    }

    /** @throws IllegalArgumentException with the network's symbols, if the name stands for none of them */
    Ticker require(String name) {
        return find(name).orElseGet(() -> new Ticker(names.asset(name), null, null));
    }

    /** A symbol of the network always means itself, even if it looks like a pair. */
    Optional<Ticker> find(String name) {
        return cache.computeIfAbsent(
                name,
                unseen -> names.find(name)
                        .map(asset -> new Ticker(asset, null, null))
                        .or(() -> name.length() > LONGEST_PAIR ? Optional.empty() : asPair(name)));
    }

    /** Every word that is not filler must be part of the ticker, or "Bitcoin Gold" would be read as Bitcoin. */
    Optional<Ticker> fromFileName(Path file) {
        String stem = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.(csv|tsv|txt)$", "");
        return find(stem)
                .or(() -> find(Pattern.compile("[^\\p{L}\\p{N}]+")
                        .splitAsStream(stem.replaceFirst("(?i)^coin[-_]", ""))
                        .filter(word -> !word.isEmpty() && !FILLER.matcher(word).matches())
                        .collect(Collectors.joining("-"))));
    }

    /** The code of a currency that prices are given in, such as USD for "usdt", if the word is one. */
    static Optional<String> currency(String word) {
        String symbol = symbolOf(word);
        return DOLLARS.contains(symbol)
                ? Optional.of("USD")
                : Optional.of(symbol).filter(code -> FIAT.contains(code) || QUOTE_COINS.contains(code));
    }

    static boolean isFiat(String code) {
        return FIAT.contains(code.toUpperCase(Locale.ROOT));
    }

    private Optional<Ticker> asPair(String name) {
        // TradingView and Polygon put the venue first, Bitfinex a t, and Stooq and Yahoo add a suffix.
        String pair =
                name.replaceFirst("^[A-Za-z]+:(?=.{6})|^t(?=[A-Z]{6})", "").replaceFirst("(?i)(\\.V|=X)$", "");
        Optional<Ticker> whole = base(pair, null);
        if (whole.isPresent()) {
            return whole;
        }
        boolean isJoined = JOINER.matcher(pair).find();
        List<Ticker> readings = new ArrayList<>();
        for (int cut = 1; cut < pair.length(); cut++) {
            String base = pair.substring(0, cut);
            String rest = pair.substring(cut);
            Matcher joiner = JOINER.matcher(rest);
            if (!isJoined || joiner.lookingAt()) {
                currency(isJoined ? rest.substring(joiner.end()) : rest)
                        // Some exchanges write USDT-BTC for bitcoin in dollars, so that form cannot be trusted.
                        .filter(currency -> !(QUOTE_COINS.contains(currency) && DOLLARS.contains(symbolOf(base))))
                        .flatMap(currency -> base(base, currency))
                        .ifPresent(readings::add);
            }
        }
        Require.that(
                readings.stream().map(Ticker::asset).distinct().count() <= 1,
                DisplayText.quoted(name) + " can be split in two ways; put a dash between the asset and the currency");
        return readings.stream().findFirst();
    }

    private Optional<Ticker> base(String name, @Nullable String currency) {
        String symbol = symbolOf(name);
        return names.find(name)
                .or(() -> names.find(symbol))
                .map(asset -> new Ticker(asset, currency, null))
                .or(() -> QUOTE_COINS.contains(symbol)
                        ? names.find("W" + symbol).map(asset -> new Ticker(asset, currency, symbol))
                        : Optional.empty());
    }

    private static String symbolOf(String name) {
        String plain = name.toUpperCase(Locale.ROOT);
        return SYMBOLS.getOrDefault(JOINER.matcher(plain).replaceAll(""), plain);
    }
}
