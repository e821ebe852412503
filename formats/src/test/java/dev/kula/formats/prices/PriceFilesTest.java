package dev.kula.formats.prices;

import static dev.kula.formats.SampleNetwork.ART;
import static dev.kula.formats.SampleNetwork.ETH;
import static dev.kula.formats.SampleNetwork.EUR;
import static dev.kula.formats.SampleNetwork.NAMES;
import static dev.kula.formats.SampleNetwork.UNLISTED;
import static dev.kula.formats.SampleNetwork.USDC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.standing.PriceQuotes;
import dev.kula.formats.SampleNetwork;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PriceFilesTest {
    private static final Instant NOW = Instant.parse("2026-03-14T12:00:00Z");
    private static final String PRICES = """
            asset,price,time
            ETH,3000.5,2026-03-14T11:00:00Z
            EURé,1.08,2026-03-13
            ART,40,2026-03-14 10:00
            OTHER,,
            """;
    private static final String HISTORY = """
            date,ETH,EURé
            2026-03-13,143,0.9
            2026-03-11,100,1.0
            2026-03-12,110,1.0
            """;

    @TempDir
    Path folder;

    private PriceQuotes read(byte[] bytes) throws IOException {
        return new PriceFile(Files.write(folder.resolve("p.csv"), bytes), NAMES, Duration.ofDays(1))
                .read(NOW, new ArrayList<>());
    }

    private PriceQuotes read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    private PriceHistory history(byte[] bytes) throws IOException {
        return PriceHistory.read(
                List.of(new PriceHistory.Source(Files.write(folder.resolve("h.csv"), bytes), null)),
                NAMES,
                NOW,
                new ArrayList<>());
    }

    @Test
    void pricesMeanTheSameHoweverTheyWereSaved() {
        assertThat(SampleNetwork.savedForms(PRICES)).allSatisfy(bytes -> {
            PriceQuotes prices = read(bytes);
            assertThat(prices.ofBaseUnit(ETH)).isEqualByComparingTo("3000.5e-18");
            assertThat(prices.of(EUR)).isEqualByComparingTo("1.08");
            assertThat(prices.of(ART.withTokenId(BigInteger.TEN))).isEqualByComparingTo("40");
            assertThat(prices.goodUntil(List.of(ETH, EUR))).isEqualTo("2026-03-15T00:00:00Z");
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-14T13:00:00+02:00",
                "2026/03/14 11:00 UTC",
                "14.03.2026 11:00",
                "3/14/2026 11:00:00 AM",
                "14/03/2026 11:00",
                "14-Mar-2026 11:00",
                "\"March 14, 2026 11:00\"",
                "1773486000",
                "1773486000123"
            })
    void aTimeIsReadAsProgramsWriteIt(String time) throws IOException {
        assertThat(read("Symbol,Price,Timestamp\nETH,1," + time).goodUntil(List.of(ETH)))
                .isEqualTo("2026-03-15T11:00:00Z");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3000.5               | 0                | has no price for ETH
            3000.5               | ''               | has no price for ETH
            3000.5               | -1               | :2: price: "-1" is not a number
            3000.5               | "3,000"          | :2: price: 3,000 could have a thousands mark
            ETH,                 | ETHH,            | has no price for ETH
            2026-03-14T11:00:00Z | 2026-03-13 11:00 | the price of ETH dates from 2026-03-13T11:00:00Z and went stale
            2026-03-14T11:00:00Z | 2026-03-14 13:00 | is in the future
            2026-03-14T11:00:00Z | 2026-02-30       | is no day or time that exists
            2026-03-14T11:00:00Z | 03/04/2026       | could have the day or the month first
            2026-03-14T11:00:00Z | ''               | :2: time is empty
            EURé                 | eth              | :3: "eth" has a price already
            price,time           | price,tmie       | did you mean "time"?
            """)
    void aPriceThatIsMissingStaleOrInDoubtIsAnError(String good, String bad, String message) {
        assertThatThrownBy(() -> read(PRICES.replace(good, bad)).of(ETH)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "asset,price\nUSDC,1\nETH,",
                "asset,price,date\nUSDC,1,2026-03-14",
                "asset,price,date\nUSDC,1,2026-03-15"
            })
    void withoutATimeOfDayAPriceIsAsOldAsItsFile(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("p.csv"), text);
        Files.setLastModifiedTime(file, FileTime.from(NOW.minusSeconds(7200)));

        PriceQuotes prices = new PriceFile(file, NAMES, Duration.ofHours(1)).read(NOW, new ArrayList<>());

        assertThatThrownBy(() -> prices.of(USDC)).hasMessageContaining("went stale at 2026-03-14T11:00:00Z");
        Files.setLastModifiedTime(file, FileTime.from(NOW.plusSeconds(7200)));
        assertThatThrownBy(() -> new PriceFile(file, NAMES, Duration.ofHours(1)).read(NOW, new ArrayList<>()))
                .hasMessageContaining("saved in the future");
    }

    @Test
    void aNumberThatRunsIntoTheNotesIsRefused() {
        assertThatThrownBy(() -> read("asset,price,note\nETH,3,000"))
                .hasMessageContaining(":2: 3,000 could be one number");
    }

    @Test
    void aLongGapInAHistoryGetsAWarning() throws IOException {
        List<String> warnings = new ArrayList<>();

        PriceHistory.read(
                List.of(new PriceHistory.Source(
                        Files.writeString(folder.resolve("h.csv"), HISTORY.replace("03-11", "01-11")), null)),
                NAMES,
                NOW,
                warnings);

        assertThat(warnings).singleElement().asString().contains(":4: no row lies between 2026-01-11 and 2026-03-12");
    }

    @Test
    void aTokenWhoseDecimalsAreUnknownGetsNoPrice() throws IOException {
        PriceQuotes prices = read(PRICES + UNLISTED + ",1,2026-03-13");

        assertThatThrownBy(() -> prices.of(UNLISTED)).hasMessageContaining("has no price");
        assertThatThrownBy(() -> NAMES.asset(UNLISTED.toString())).hasMessageContaining("decimals are unknown");
    }

    @Test
    void aHistoryIsPutInOrderHoweverItWasSaved() {
        assertThat(SampleNetwork.savedForms(HISTORY)).allSatisfy(bytes -> {
            PriceHistory history = history(bytes);
            assertThat(history.assets()).containsExactly(ETH, EUR);
            assertThat(history.forecast().returns())
                    .map("%.4f"::formatted)
                    .containsExactly("%.4f".formatted(0.2), "%.4f".formatted(-0.05));
            assertThat(history.latest(NAMES.catalog(), Duration.ofDays(1), NOW).of(ETH))
                    .isEqualByComparingTo("143");
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            110,       | ,          | but ETH has 2
            110,       | 0,         | :4: ETH is 0
            2026-03-12 | 2026-03-11 | :4: another row has the time
            ETH        | ETC        | :1: no asset is called "ETC"
            EURé       | eth        | :1: the column "eth" appears twice
            2026-03-12,110,1.0 | '' | at least 3 rows
            """)
    void aFaultInAHistoryIsNamed(String good, String bad, String message) {
        assertThatThrownBy(() -> history(HISTORY.replace(good, bad).getBytes(StandardCharsets.UTF_8)))
                .hasMessageContaining(message);
    }
}
