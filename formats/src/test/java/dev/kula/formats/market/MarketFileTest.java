package dev.kula.formats.market;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.formats.BadInputException;
import dev.kula.matching.Give;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarketFileTest {
    private static final String MARKET = """
            {"offers": [{"id": "a", "owner": "Café",
              "give": [{"asset": "USDC", "max": 1.5, "worth": "2"}], "want": []}],
             "assets": {"USDC": {"decimals": 6, "chain": 5, "kind": " ERC1155"}}}
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "UTF-32", "windows-1252"})
    void everyEncodingAndLineEndGivesTheSameMarket(String encoding) throws IOException {
        for (String end : List.of("\n", "\r\n", "\r")) {
            Charset charset = Charset.forName(encoding);
            MarketFile file = read(MARKET.replace("\n", end), charset);
            Give give = file.market().offer("a").gives().getFirst();

            assertThat(file.market().offer("a").owner()).isEqualTo("Café");
            assertThat(give.max()).isEqualTo(1_500_000);
            assertThat(give.worth()).isEqualByComparingTo("0.000002");
            assertThat(file.placements())
                    .containsEntry("USDC", new TokenKindAndChain(TokenKindAndChain.Kind.ERC1155, 5));
            assertThat(file.warnings()).hasSize(encoding.startsWith("windows") ? 1 : 0);
            assertThat(read("(Café)\u00a0a : b" + end + "b : a", charset)
                            .market()
                            .offers())
                    .extracting(Offer::owner)
                    .containsExactly("CAFÉ", "B");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "worth" | "mni"       | :2: offers[0].give[0].mni is an unknown field; did you mean "min"?
            "worth" | "max"       | :2: offers[0].give[0].max appears twice
            "worth" | "min"       | :2: offers[0].give[0] has a min above its max
            1.5     | 0.0000001   | is 0.0000001 USDC, but USDC has 6 decimals
            1.5     | "1,500"     | is "1,500", but must be a plain number
            1.5     | -1          | must be zero or more
            1.5     | 1e999999999 | limit of 200 digits
            1.5     | 1e72        | less than 2^256
            1.5     | 1.5,        | :2: not JSON at column
            "USDC", | "USCD",     | did you mean "USDC"?
            }}}     | }}          | the file ends too soon
            }}}     | }}} {}      | more follows the closing brace
            """)
    void aFaultInAMarketFileIsNamed(String good, String bad, String message) {
        assertRefused(MARKET.replace(good, bad), message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A : B/#! ALLOW-DUMMIES           | :2: options come before
            /#! ALOW-DUMMIES                 | did you mean "ALLOW-DUMMIES"?
            /#! SEED=01                      | SEED has a bad value
            /#! REQUIRE-COLONS/A B           | :3: REQUIRE-COLONS needs a colon
            A : B # why                      | # stands inside a line
            (u A : B                         | no closing bracket
            A B : C                          | more than the offered item
            A : B : C                        | more than one colon
            !END-OFFICIAL-NAMES              | no block of official names is open
            !BEGIN-OFFICIAL-NAMES/a x/A: y   | :3: "A" is also named on line 2
            """)
    void aFaultInAWantsFileIsNamed(String lines, String message) {
        assertRefused(lines.replace('/', '\n'), message);
    }

    @ParameterizedTest
    @CsvSource({"LINEAR, 2, 12", "TRIANGLE, 3, 78", "SQUARE, 4, 144", "SCALED, 1261, 13861", "EXPLICIT, 2, 40"})
    void ranksSkipWhatTradeMaximizerSkips(String scheme, long first, long second) throws IOException {
        MarketFile file = read("#! ALLOW-DUMMIES " + scheme + "-PRIORITIES\n" + """
                !BEGIN-OFFICIAL-NAMES
                A
                B
                OWN
                UNLISTED
                !END-OFFICIAL-NAMES
                (u) a : a own typo unlisted b b;%d=40 %d
                (u) %d : b
                (u) own
                (v) b
                """, UTF_8);

        assertThat(file.market().offer("A").wants()).extracting(Want::asset).containsExactly("B", "%D@U");
        assertThat(file.market().offer("A").wants()).extracting(Want::cost).containsExactly(first, second);
        assertThat(file.warnings()).hasSize(5);
        assertThat(file.placements()).containsOnlyKeys("A", "B", "OWN");
    }

    @Test
    void anEmptyWantsFileIsValidButNotSilent() throws IOException {
        MarketFile file = read("", UTF_8);

        assertThat(file.market().offers()).isEmpty();
        assertThat(file.warnings()).singleElement().asString().contains("no want list");
    }

    private void assertRefused(String text, String message) {
        assertThatThrownBy(() -> read(text, UTF_8))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private MarketFile read(String text, Charset charset) throws IOException {
        return MarketFile.read(Files.write(folder.resolve("market"), text.getBytes(charset)));
    }
}
