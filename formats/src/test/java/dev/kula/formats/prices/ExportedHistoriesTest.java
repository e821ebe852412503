package dev.kula.formats.prices;

import static dev.kula.formats.SampleNetwork.ETH;
import static dev.kula.formats.SampleNetwork.NETWORK;
import static dev.kula.formats.SampleNetwork.UNLISTED;
import static dev.kula.formats.SampleNetwork.USDC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.standing.PriceQuotes;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetListing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Made-up prices in the layouts that services export. Ether closes at 2000, 2200 and 2860, and bitcoin at 50, 40 and 44. */
class ExportedHistoriesTest {
    private static final Instant NOW = Instant.parse("2026-03-16T12:00:00Z");
    private static final LocalDate FIRST_DAY = LocalDate.of(2026, 3, 13);
    private static final ChainAsset BTC = UNLISTED;
    private static final List<String> ETHER = List.of("2000", "2200", "2860");
    private static final List<String> BITCOIN = List.of("50", "40", "44");
    private static final String CANDLES = "Date,Open,High,Low,Close/{yyyy-MM-dd},1900,3000,1800,{E}";

    private final List<String> warnings = new ArrayList<>();
    private String bitcoinSymbol = "BTC";

    @TempDir
    Path folder;

    /** A slash before a brace or a space starts a line. The last line is repeated for each day. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ETH-USD.csv                   | Date,Open,High,Low,Close,Adj Close,Volume/{yyyy-MM-dd},1,3000,1,{E},7,5
            a.csv                         | Price,Close,High,Low,Open,Volume/ Ticker,ETH-USD,ETH-USD,ETH-USD,ETH-USD,ETH-USD/ Date,,,,,/{yyyy-MM-dd},{E},3000,1,1,5
            a.csv                         | Date,Close,High/ ,ETH-USD,ETH-USD/{yyyy-MM-dd},{E},3000
            eth.csv                       | Date,Open,Close,Dividends,Stock Splits/{yyyy-MM-dd} 00:00:00-05:00,1,{E},0.0,0.0
            eth-usd-max.csv               | snapped_at,price,market_cap,total_volume/{yyyy-MM-dd} 00:00:00 UTC,{E},,0.0
            Ethereum_3_13_2026-3_15_2026_historical_data_coinmarketcap.csv | timeOpen;timeClose;name;open;high;low;close;marketCap;timestamp/ "{yyyy-MM-dd}T00:00:00.000Z";"{yyyy-MM-dd}T23:59:59.999Z";"2781";1.5;3000;1;{E};9;"{yyyy-MM-dd}T23:59:59.999Z"
            ethereum.csv                  | timeOpen;priceOpen;priceClose;volume/{s}000;1,5;{E},0;7
            ETH_USD Binance Historical Data.csv | "Date","Price","Open","High","Low","Vol.","Change %"/ "{MM/dd/yyyy}","{E,}.00","1,900.00","3,000.00","1.00","3.2K","-1.04%"
            Ethereum (1).csv              | "Datum","Zuletzt","Eröffn.","Vol."/ "{dd.MM.yyyy}","{E.},0","1.900,0","3,2K"
            ETHUSDT-1d-2026-03.csv        | {s}000000,1900.0,3000.0,1800.0,{E}.00000000,5.1,{s}999999,9,3,1,1,0
            ETHUSDT-1d-2026-03.csv        | open_time,open,high,low,close,volume,close_time,count/{s}000,1,3000,1,{E},5,{s}999,3
            XETHZUSD_1440.csv             | {s},1900,3000,1800,{E},5.1,12
            coinbase_ETH-USD.csv          | {s},1800,3000,1900,{E},5.1
            a.csv                         | https://www.example.com/ Unix,Date,Symbol,Open,High,Low,Close,Volume ETH,Volume USDT/{s}000,{yyyy-MM-dd},ETHUSDT,1,3000,1,{E},5,6
            a.csv                         | unix,date,symbol,close/{s},{M/d/yy} 0:00,ETH/USD,{E}
            ETH=HistoricalData_17.csv     | Date,Close/Last,Volume,Open,High,Low/{MM/dd/yyyy},${E}.00,N/A,$1,$3000,$1
            eth_v_d.csv                   | Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie/{yyyy-MM-dd},1,3000,1,{E}
            a.txt                         | <TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>/ ETH.V,D,{yyyyMMdd},000000,1,{E}
            coin_Ethereum.csv             | SNo,Date,High,Close/ 1,"{MMM d, yyyy}",3000,{E}
            a.csv                         | Currency,Date,Closing Price (USD),24h Open (USD)/ ETH,{yyyy-MM-dd},{E},1
            eth.csv                       | Date,Close,Volume/ ,$,-/{yyyy-MM-dd},{E},5
            eth.csv                       | time,PriceBTC,PriceUSD,TxCnt/{yyyy-MM-dd},0.03,{E},5
            eth.csv                       | ,date,price,currency/ 0,{yyyy-MM-dd},{E},USDC
            BITSTAMP_ETHUSD, 1D.csv       | time,open,high,low,close/{s}.0,1,3000,1,{E}
            eth.csv                       | {yyyy-MM-dd} 00:00:00,{E}
            """)
    void oneCoinAFileInAnyOrder(String name, String layout) throws IOException {
        for (boolean newestFirst : List.of(false, true)) {
            PriceHistory history = read(save(name, layout, newestFirst));

            assertThat(history.assets()).containsExactly(ETH);
            assertThat(returns(history)).containsExactly(20L);
            assertThat(latest(history).of(ETH)).isEqualByComparingTo("2860");
            assertThat(warnings).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Date,BTC-USD,ETH-USD/{yyyy-MM-dd},{B},{E}
            ,XBTUSD,ETH/USDT/{yyyy-MM-dd},{B},{E}
            timestamp;bitcoin;ethereum/{s};{B};{E}
            Price,Close,Close,Volume,Volume/ Ticker,BTC-USD,ETH-USD,BTC-USD,ETH-USD/ Date,,,,/{yyyy-MM-dd},{B},{E},1,2
            Ticker,BTC-USD,BTC-USD,ETH-USD,ETH-USD/ Price,Open,Close,Open,Close/ Date,,,,/{yyyy-MM-dd},1,{B},2,{E}
            ,Adj Close,Adj Close,Close,Close/ ,BTC-USD,ETH-USD,BTC-USD,ETH-USD/ Date,,,,/{yyyy-MM-dd},1,2,{B},{E}
            Date,Close_BTC-USD,Close_ETH-USD,Open_BTC-USD/{yyyy-MM-dd},{B},{E},1
            Date,BTC Close,BTC Volume,ETH.Close/{yyyy-MM-dd},{B},1,{E}
            Date,"('Close', 'BTC-USD')","('Close', 'ETH-USD')"/{yyyy-MM-dd},{B},{E}
            date,symbol,open,close/{yyyy-MM-dd},BTCUSDT,1,{B}~{yyyy-MM-dd},ETHUSDT,1,{E}
            coin_id,timestamp,price/ bitcoin,{yyyy-MM-dd} 00:00:07,{B}~ethereum,{yyyy-MM-dd} 00:01:12,{E}
            """)
    void manyCoinsAFileWideOrLong(String layout) throws IOException {
        assertIsBothCoins(read(save("prices.csv", layout, false)));
        assertThat(warnings).isEmpty();
    }

    @Test
    void filesAreJoinedByDayWhateverTheirOffsetsAndSteps() throws IOException {
        String hourly = "time,close/{yyyy-MM-dd}T21:00Z,1~{yyyy-MM-dd}T22:00Z,2~{yyyy-MM-dd}T23:00Z,{E}";

        assertIsBothCoins(read(
                save("XBTUSD.csv", "Date,Close/{yyyy-MM-dd} 00:00:00+09:00,{B}", true),
                save("eth.csv", hourly, false)));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aUtcDayThatIsShownInLocalTimeJoinsThatDay() throws IOException {
        String local = "time,close\n2026-03-12T19:00-05:00,50\n2026-03-13T19:00-05:00,40\n2026-03-14T19:00-05:00,44";

        assertIsBothCoins(
                read(write("btc.csv", local), save("eth.csv", "time,close/{yyyy-MM-dd}T00:00+01:00,{E}", false)));
    }

    @Test
    void pricesFromTheStartAndTheEndOfTheDayAreJoinedWithAWarning() throws IOException {
        assertIsBothCoins(read(
                save("btc-usd-max.csv", "snapped_at,price/{yyyy-MM-dd} 00:00:00 UTC,{B}", false),
                save("eth.csv", CANDLES, false)));
        assertThat(warnings).singleElement().asString().contains("BTC is priced at the start of each day");
    }

    @Test
    void filesOfOneCoinAreMergedWhereTheyOverlap() throws IOException {
        PriceHistory history = read(
                write("eth-1.csv", "date,close\n2026-03-13,2000\n2026-03-14,2200"),
                write("eth-2.csv", "date,close\n2026-03-14,2200.0\n2026-03-15,2860"));

        assertThat(returns(history)).containsExactly(20L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "null", "NaN", "0"})
    void daysBeforeACoinWasListedAreLeftOutWithAWarning(String blank) throws IOException {
        assertIsBothCoins(read(save("a.csv", "Date,BTC,ETH/ 2026-03-12,99," + blank + "/{yyyy-MM-dd},{B},{E}", false)));
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("left out 1 day", "ETH most often; 3 remain, from 2026-03-13");
    }

    @Test
    void aLongTablesUnknownCoinsArePassedOverWithAWarning() throws IOException {
        PriceHistory history =
                read(save("a.csv", "date,ticker,price/{yyyy-MM-dd},SOL-USD,1~{yyyy-MM-dd},ETH-USD,{E}", false));

        assertThat(history.assets()).containsExactly(ETH);
        assertThat(warnings).singleElement().asString().contains("passed over 1 asset", "SOL-USD");
    }

    @Test
    void bitcoinsPricesServeWrappedBitcoinWithAWarning() throws IOException {
        bitcoinSymbol = "WBTC";

        assertIsBothCoins(read(save("a.csv", "Date,BTC-USD,ETH-USD/{yyyy-MM-dd},{B},{E}", false)));
        assertThat(warnings).singleElement().asString().contains("no BTC, so its prices are taken for WBTC");
    }

    @ParameterizedTest
    @CsvSource({"03/01/2026, 03/02/2026, 03/03/2026, month", "01/03/2026, 02/03/2026, 03/03/2026, day"})
    void aShortHistorysDatesAreReadAsConsecutiveDaysWithAWarning(
            String first, String second, String third, String order) throws IOException {
        PriceHistory history =
                read(write("eth.csv", "date,close\n" + third + ",2860\n" + second + ",2200\n" + first + ",2000"));

        assertThat(returns(history)).containsExactly(20L);
        assertThat(warnings).singleElement().asString().contains("with the " + order + " first");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,close/{s},{E}                       | 2026-03-17T00:00:00Z
            time,price/{yyyy-MM-dd},{E}              | 2026-03-17T00:00:00Z
            snapped_at,price/{yyyy-MM-dd} 00:00,{E}  | 2026-03-16T00:00:00Z
            """)
    void aDaysCloseDatesFromTheEndOfTheDayAndASnapshotFromItsTime(String layout, String stale) throws IOException {
        PriceHistory history = read(save("eth.csv", layout, false));

        assertThat(history.latest(names().catalog(), Duration.ofDays(1), NOW.minus(Duration.ofDays(1)))
                        .goodUntil(List.of(ETH)))
                .isEqualTo(stale);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "prices.csv",
                "Ethereum Classic Historical Data.csv",
                "bitcoin-gold-usd-max.csv",
                "SOL-ETH.csv",
                "staked-ether.csv",
                "USDC-ETH.csv",
                "btc_eth_usd.csv"
            })
    void aFilesNameThatLeavesTheAssetInDoubtIsRefused(String name) {
        assertThatThrownBy(() -> read(save(name, CANDLES, false)))
                .hasMessageContaining("say which it is, as in --history ETH=");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.csv     | Date,BTC-EUR,ETH-USD/{yyyy-MM-dd},{B},{E}           | :2: this price is in USD, but that at
            a.csv     | Date,BTC,ETH/{yyyy-MM-dd},€{B},${E}                 | export them all in one currency
            a.csv     | Date,BTCUSDT,ETHBTC/{yyyy-MM-dd},{B},{E}            | this price is in BTC
            a.csv     | day,asset,price,quote/{s},BTC,{B},USD~{s},ETH,{E},BTC | this price is in BTC
            a.csv     | Date,SOL-USD,ETH-USD/{yyyy-MM-dd},{B},{E}           | :1: no asset is called "SOL-USD"
            a.csv     | Date,Close_SOL,Close_BTC,Close_ETH/{s},1,{B},{E}    | no asset is called "SOL"
            eth.csv   | Date,Symbol,Close/{yyyy-MM-dd},SOLUSDT,{E}          | :2: Symbol: no asset is called "SOLUSDT"
            btc.csv   | Date,price_eth/{yyyy-MM-dd},{B}                     | no asset is called "price_eth"
            btc.csv   | Date,ETH,Value/{yyyy-MM-dd},{E},7                   | both "ETH" and "Value" could hold prices
            eth.csv   | Date,Open,High/{yyyy-MM-dd},{E},3000                | no closing price
            eth.csv   | {s},1900,{E},3000,1800,5                            | :1: the file has no header, and this is neither
            eth.csv   | {s},{E},5                                           | found no header
            eth.csv   | Date,Close/{yyyy-MM-dd},{E,}.5                      | is under no column
            eth.csv   | Date,Close/{yyyy-MM-dd},{E}~{yyyy-MM-dd},{B}        | and a different price of ETH
            eth.csv   | Date,Close/ soon,5/{yyyy-MM-dd},{E}                 | :2: Date: "soon" is not a time
            eth.csv   | [[{s},{E}]]                                         | this is JSON
            ETH=a.csv | Date,BTC,ETH/{yyyy-MM-dd},{B},{E}                   | prices of several assets
            ETH=a.csv | Date,Symbol,Close/{s},BTC,{B}~{s},ETH,{E}           | prices of several assets
            """)
    void whatCouldBeMisreadIsRefused(String name, String layout, String cause) {
        assertThatThrownBy(() -> read(save(name, layout, false)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void coinsWithTooFewDaysInCommonAreRefused() {
        assertThatThrownBy(() -> read(
                        save("eth.csv", CANDLES, false),
                        write("btc.csv", "date,close\n2026-03-11,1\n2026-03-12,1\n2026-03-13,1")))
                .hasMessageEndingWith("the number of days that all assets share is 1");
    }

    private void assertIsBothCoins(PriceHistory history) {
        assertThat(history.assets()).containsExactly(BTC, ETH);
        assertThat(returns(history)).containsExactly(-5L, 20L);
        assertThat(latest(history).of(BTC)).isEqualByComparingTo("44");
    }

    /** Each asset's mean return, in percent. */
    private static List<Long> returns(PriceHistory history) {
        return history.forecast().returns().stream()
                .map(mean -> Math.round(mean * 100))
                .toList();
    }

    private PriceQuotes latest(PriceHistory history) {
        return history.latest(names().catalog(), Duration.ofDays(3), NOW);
    }

    private AssetNameResolver names() {
        return new AssetNameResolver(NETWORK.withAssets(List.of(
                AssetListing.of("ETH", ETH, 18, null),
                AssetListing.of("USDC", USDC, 6, null),
                AssetListing.of(bitcoinSymbol, BTC, 8, null))));
    }

    private PriceHistory read(PriceHistory.Source... sources) {
        return PriceHistory.read(List.of(sources), names(), NOW, warnings);
    }

    /** In the repeated line {E} and {B} are the closes, {s} is the time in seconds, any other braces hold a date's pattern, and ~ starts a line. */
    private PriceHistory.Source save(String name, String layout, boolean newestFirst) throws IOException {
        List<String> lines = new ArrayList<>(List.of(layout.split("/ |/(?=\\{)", -1)));
        String row = lines.removeLast();
        for (int day : newestFirst ? List.of(2, 1, 0) : List.of(0, 1, 2)) {
            lines.add(Pattern.compile("\\{([^}]+)}")
                    .matcher(row)
                    .replaceAll(field -> fill(field.group(1), day))
                    .replace('~', '\n'));
        }
        return write(name, String.join("\n", lines));
    }

    private static String fill(String field, int day) {
        return switch (field) {
            case "B" -> BITCOIN.get(day);
            case "E", "E,", "E." -> ETHER.get(day).replaceFirst("[0-9]", "$0" + field.substring(1));
            case "s" -> Long.toString(FIRST_DAY.plusDays(day).toEpochDay() * 86_400);
            default -> FIRST_DAY.plusDays(day).format(DateTimeFormatter.ofPattern(field, Locale.US));
        };
    }

    private PriceHistory.Source write(String name, String text) throws IOException {
        int start = name.indexOf('=') + 1;
        return PriceHistory.Source.parse(
                name.substring(0, start) + Files.writeString(folder.resolve(name.substring(start)), text));
    }
}
