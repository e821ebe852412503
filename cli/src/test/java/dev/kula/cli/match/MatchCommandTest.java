package dev.kula.cli.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.kula.cli.Kula;
import dev.kula.formats.market.MarketFile;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchCommandTest {
    private static final Path ROOT = Path.of(System.getProperty("kula.root"));

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void aResultReadsAsSentences() {
        assertThat(kula("match", ROOT.resolve("examples/art-for-ether.json").toString()))
                .isZero();
        assertThat(out.toString())
                .containsPattern("B \\(b\\) +gives +1.5 ETH +to +A \\(a\\)")
                .contains("value 13500.");
    }

    @Test
    void jsonIsOneLineWithAWantsFilesFigures() {
        assertThat(kula(
                        "--json",
                        "match",
                        ROOT.resolve("examples/board-games.txt").toString()))
                .isZero();
        assertThat(out.toString()).hasLineCount(1).contains("\"trades\":5,\"cost\":15,\"owners\":4", "%GO@A");
    }

    @Test
    void aSaleShowsThePricePaidAndCashIsNoItem(@TempDir Path folder) throws IOException {
        String file = Files.writeString(folder.resolve("wants.txt"), "(u) GO : $12\n(v) $15 : GO\n")
                .toString();

        kula("match", file);
        kula("match", file, "--json");

        assertThat(out.toString())
                .containsPattern("V +gives +\\$12 +to +U")
                .contains(
                        "1 of 1 item traded in 1 swap, with 1 cash payment;",
                        "\"trades\":1,\"payments\":1",
                        "\"cash\":\"12\"");
    }

    @Test
    void theDefaultSolverProvesItsResultAndChainingClaimsNothing() {
        String file = ROOT.resolve("examples/board-games.txt").toString();

        kula("match", file, "--max-legs", "0");
        kula("match", file, "--max-legs", "0", "--json");
        kula("match", file, "--solver", "chaining", "--json");

        assertThat(out.toString())
                .containsSubsequence(
                        "Optimal: bound 5, gap 0%.",
                        "\"bound\":\"5\",\"gap\":\"0\",\"optimal\":true",
                        "\"bound\":null,\"gap\":null,\"optimal\":false");
    }

    @Test
    void reasonsAndImprovementsAreShownAsTextAndAsJson(@TempDir Path folder) throws IOException {
        String file = Files.writeString(folder.resolve("market.json"), """
                {"offers": [
                  {"id": "A", "owner": "A", "give": [{"asset": "X", "max": 10}], "want": [{"asset": "Y", "worth": 1.5}]},
                  {"id": "B", "owner": "B", "give": [{"asset": "Y", "max": 10, "min": 10}], "want": [{"asset": "X"}]},
                  {"id": "C", "owner": "C", "give": [{"asset": "X", "max": 1}], "want": [{"asset": "Z"}]}]}
                """).toString();

        kula("match", file, "--explain");
        kula("match", file, "--explain", "--json");

        assertThat(out.toString())
                .contains("Price improvement: A 50%" + System.lineSeparator(), "C  nobody-gives  Nobody has")
                .contains("\"improvements\":{", "\"A\":\"50\"", "\"B\":\"0\"")
                .contains("\"unfilled\":[{\"offer\":\"C\",\"reason\":\"nobody-gives\",\"detail\":\"Nobody has");
    }

    @ParameterizedTest
    @CsvSource({
        "multipliers-short.json, A \\(a\\) +short .* by 0.004%",
        "exact-split-short.json, \\(investor\\) +minimum-not-met"
    })
    void sampleMarketsSayWhyNothingTrades(String name, String reason) {
        Path file = ROOT.resolve("../shared/markets").resolve(name);
        assumeTrue(Files.exists(file), "the sample markets are not beside this checkout");

        kula("match", file.toString(), "--explain");

        assertThat(out.toString()).containsPattern(reason);
    }

    @Test
    void namesCannotDriveTheTerminal(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("wants.txt"), "(\033[2J) A : B\n(v) B : A");

        assertThat(kula("match", file.toString())).isZero();
        assertThat(out.toString()).doesNotContain("\033").contains("u001b[2J");
    }

    @ParameterizedTest
    @CsvSource({
        "match absent.json, absent.json: no such file",
        "match x --max-legs 1, give 2 or more",
        "match x --time-limit 2, is not a duration",
        "match x --solver magic, is no solver",
        "match x --sede 1, --seed"
    })
    void badInputExitsWithTwoAndNoStackTrace(String args, String message) {
        assertThat(kula(args.split(" "))).isEqualTo(2);
        assertThat(err.toString()).contains(message).doesNotContain("\tat ");
        assertThat(out.toString()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"wants/br-2024-05.txt, 178", "markets/orders-497.json, 1326", "markets/multipliers.json, 2472"})
    void sampleMarketsKeepTheirValues(String name, int least) {
        Path file = ROOT.resolve("../shared").resolve(name);
        assumeTrue(Files.exists(file), "the sample markets are not beside this checkout");

        assertThat(Matching.match(MarketFile.read(file).market(), Options.DEFAULT)
                        .value()
                        .intValue())
                .isGreaterThanOrEqualTo(least);
    }

    private int kula(String... args) {
        return Kula.run(new PrintWriter(out), new PrintWriter(err), args);
    }
}
