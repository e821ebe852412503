package dev.kula.formats.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.formats.BadInputException;
import dev.kula.formats.network.NetworkFile;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Offer;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of file means the same, however it was saved. */
class SavedFilesTest {
    private static final String CSV = """
            owner,give,give_amount,want,want_amount
            Café,ETH,1.5,USDC,4425
            B,USDC,4500.25,ETH,1.125
            """;

    @TempDir
    Path folder;

    static Stream<Arguments> encodingsAndLineEnds() {
        return Stream.of(
                        "UTF-8",
                        "BOM UTF-8",
                        "UTF-16",
                        "UTF-16LE",
                        "BOM UTF-16LE",
                        "UTF-16BE",
                        "UTF-32",
                        "windows-1252")
                .flatMap(
                        encoding -> Stream.of("\n", "\r\n", "\r", " \r\n\r\n").map(end -> Arguments.of(encoding, end)));
    }

    @ParameterizedTest
    @MethodSource("encodingsAndLineEnds")
    void encodingAndLineEndsChangeNothing(String encoding, String end) throws IOException {
        String market = "{\"offers\": [\n{\"id\": \"a\", \"owner\": \"Café\", \"give\": [], \"want\": []}]}\n";
        Path example = Path.of(System.getProperty("kula.root"), "examples/sepolia.network.json");
        String network = Files.readString(example).replace("\"ETH\"", "\"Ét\"");

        assertIsTheCleanMarket(save("a.csv", CSV, encoding, end));
        assertThat(offers(save("a.json", market, encoding, end)))
                .extracting(Offer::owner)
                .containsExactly("Café");
        assertThat(offers(save("a.txt", "(Café) a : b\nb : a\n", encoding, end)))
                .extracting(Offer::owner)
                .containsExactly("CAFÉ", "B");
        assertThat(NetworkFile.read(save("n.json", network, encoding, end)))
                .isEqualTo(NetworkFile.read(save("clean.json", network, "UTF-8", "\n")))
                .satisfies(read -> assertThat(read.assets().getFirst().symbol()).isEqualTo("Ét"));
    }

    static Stream<String> spreadsheets() {
        return Stream.of(
                CSV.replace(',', ';'),
                "sep=;\n" + CSV.replace(',', ';').replace('.', ','),
                CSV.replace(',', ';').replace('.', ',').replace("4500", "4.500"),
                CSV.replace(',', '\t'),
                CSV.replace(',', '|'),
                CSV.replace(",", " , "),
                CSV.replaceAll("[^,\n]+", "\"$0\""),
                CSV.replaceAll("[^,\n]+", " \"$0\" "),
                CSV.replace("4500.25", "\"4,500.25\"").replace("4425", "4.425E+03"),
                CSV.replace("4500.25", "\"4,500.25\"").replace("4425", "\"4,425\""),
                CSV.replace(',', ';').replace('.', ',').replace("4500", "4.500").replace("4425", "4.425"),
                CSV.replace("4425", "4\u00a0425").replace("é", "e\u0301"),
                "What we give, and want,,,\n,,,,\n" + CSV.replace("\nB", "\n,,,,\n\nB"),
                CSV.replaceAll("(?m)^.+$", ",$0,,"),
                CSV.replace("owner,give,give_amount,want,want_amount", " OWNER,Give ,Give Amount,want,wantAmount"),
                CSV.replaceAll("(?m)^([^,\n]+),(.+)$", "$2,$1"),
                CSV.replace("\nB", "\nowner,give,give_amount,want,want_amount\nB"),
                CSV.replace("want_amount", "want_amount,Remarks").replace("4425", "4425,\"1,5\""),
                CSV.strip());
    }

    @ParameterizedTest
    @MethodSource("spreadsheets")
    void aSpreadsheetsHabitsChangeNothing(String text) throws IOException {
        assertIsTheCleanMarket(save("a.csv", text, "UTF-8", "\n"));
        assertIsTheCleanMarket(save("export.txt", text, "UTF-8", "\n"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            4425         | "1,500"    | :2: want_amount: 1,500 could have a thousands mark or a decimal mark; write 1500 or 1,5000
            1.5,         | "1,5",     | :3: want_amount: 1.125 could have
            1.5,         | 1,5,       | :2: "4425" is under no column
            give_amount  | give_amont | :1: "give_amont" is an unknown column; did you mean "give_amount"?
            want_amount  | want_amount,min | :1: "min" is an unknown column
            ,want_amount | ''         | :1: the header has no column "want_amount"
            want_amount  | Give       | :1: the column "Give" appears twice
            4425         | ''         | :2: want_amount is empty
            4425         | 0          | :2: want_amount is 0, but must be more than zero
            4425         | -1         | :2: want_amount: "-1" is not a number
            4425         | 1e-19      | 18 decimals
            4425         | 1e60       | less than 2^256
            USDC,4425    | ETH,4425   | :2: give and want are both "ETH"
            Café         | "Café      | :2:
            """)
    void aFaultInACsvMarketIsNamed(String good, String bad, String message) {
        assertRefused(CSV.replace(good, bad), message);
    }

    @Test
    void whatATableLeavesInDoubtIsRefused() {
        assertRefused("owner;give;give_amount;want;want_amount\nA;X;1.500;Y;2", "write 1500 or 1.5000");
        String header = "owner;give;give_amount;want;want_amount\n";
        assertRefused(header + "A;X;4,425;Y;4,510.25\nB;Y;1,5;X;2", ":2: give_amount: 4,425 could have");
        assertRefused(header + "1,234.5;X;4,425;10.0.1;2", ":2: give_amount: 4,425 could have");
        assertRefused("A,X,1,Y,2\n" + CSV, ":1: a full row stands above the header");
        assertRefused("A,X,1,Y,2\n", ":1: found no header");
    }

    @ParameterizedTest
    @CsvSource({"reactionTime, reactoinTime, 5", "gasReserve, gas_reserve, 16", "decimals, Decimals, 20"})
    void aMisspeltNetworkFieldGetsASuggestion(String good, String bad, int line) throws IOException {
        String example = Files.readString(Path.of(System.getProperty("kula.root"), "examples/sepolia.network.json"));
        Path file = save("n.json", example.replace(good, bad), "UTF-8", "\n");

        assertThatThrownBy(() -> NetworkFile.read(file))
                .hasMessageContaining(":" + line + ": ")
                .hasMessageEndingWith(bad + " is an unknown field; did you mean \"" + good + "\"?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.0", "\"1\""})
    void aNetworkFilesVersionMustBeAWholeNumber(String version) throws IOException {
        Path file = save("n.json", "{\n\"version\": " + version + "}", "UTF-8", "\n");

        assertThatThrownBy(() -> NetworkFile.read(file))
                .hasMessageEndingWith(":2: version must be a whole number, with no point or quotes, such as 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"eth", "ETH.", "ＥＴＨ"})
    void assetsThatLookAlikeGetAWarning(String twin) throws IOException {
        Path file = save("a.csv", CSV.replace("ETH,1.125", twin + ",1.125"), "UTF-8", "\n");

        assertThat(MarketFile.read(file).warnings())
                .singleElement()
                .asString()
                .contains(":3: \"" + twin + "\" and \"ETH\" count as two");
    }

    @Test
    void aHeaderAloneGetsAWarning() throws IOException {
        Path file = save("a.csv", CSV.lines().findFirst().orElseThrow(), "UTF-8", "\n");

        assertThat(MarketFile.read(file).warnings()).singleElement().asString().contains("no row");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"' ' | the file is empty", "{\"version\": 1,} | no comma after a last item"})
    void aNetworkFileThatIsNoJsonSaysWhy(String text, String cause) throws IOException {
        Path file = save("n.json", text, "UTF-8", "\n");

        assertThatThrownBy(() -> NetworkFile.read(file)).hasMessageContaining(cause);
    }

    private void assertRefused(String csv, String message) {
        assertThatThrownBy(() -> offers(save("a.csv", csv, "UTF-8", "\n")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private static void assertIsTheCleanMarket(Path file) {
        assertThat(offers(file))
                .map(SavedFilesTest::inWords)
                .containsExactly("1 Café 1.5 ETH for 4425 USDC", "2 B 4500.25 USDC for 1.125 ETH");
    }

    /** The most that an offer gives, and the least that it then takes. */
    private static String inWords(Offer offer) {
        var give = offer.gives().getFirst();
        var want = offer.wants().getFirst();
        BigDecimal most = new BigDecimal(give.max(), 18);
        BigDecimal least = most.multiply(give.worth()).divide(want.worth());
        return String.join(
                " ",
                offer.id(),
                offer.owner(),
                DisplayText.rounded(most),
                give.asset(),
                "for",
                DisplayText.rounded(least),
                want.asset());
    }

    private static List<Offer> offers(Path file) {
        return MarketFile.read(file).market().offers();
    }

    private Path save(String name, String text, String encoding, String end) throws IOException {
        String marked = (encoding.startsWith("BOM") ? "\ufeff" : "") + text.replace("\n", end);
        return Files.write(folder.resolve(name), marked.getBytes(Charset.forName(encoding.replace("BOM ", ""))));
    }
}
