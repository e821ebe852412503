package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.Agent;
import dev.kula.cli.demo.DevnetMarketInstaller;
import dev.kula.coordinator.Coordinator;
import dev.kula.formats.market.MarketFile;
import dev.kula.formats.text.Percentage;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The five wallets of {@code examples/portfolios}, with its files and options, and the figures of its page. */
@SuppressWarnings("try")
class PortfoliosTest {
    private static final Path EXAMPLE = KulaProcess.ROOT.resolve("examples/portfolios");
    private static final List<Integer> WALLETS = List.of(1, 2, 3, 4, 5);

    private LocalMarket market;
    private List<String> options;

    @BeforeEach
    void open(@TempDir Path home) throws IOException {
        market = new LocalMarket(
                home, new DevnetMarketInstaller(MarketFile.read(EXAMPLE.resolve("market.json")))::install);
        options = Files.readAllLines(EXAMPLE.resolve("wallets.txt"));
        Files.write(home.resolve("prices.csv"), Files.readAllBytes(EXAMPLE.resolve("prices.csv")));
    }

    @AfterEach
    void close() {
        market.close();
    }

    private CommandResult rebalance(int wallet, String... more) {
        Stream<String> own = Stream.of(options.get(wallet - 1).split(" "))
                .map(word -> word.endsWith(".csv") ? EXAMPLE.resolve(word).toString() : word);
        Stream<String> common = Stream.of(
                "rebalance",
                "--json",
                "--prices",
                market.home.resolve("prices.csv").toString());
        return market.run(
                wallet,
                Stream.of(common, own, Stream.of(more)).flatMap(words -> words).toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource({"8, rings", "2, pairs"})
    @Execution(CONCURRENT)
    void eachWalletEndsNearerItsTargetWithinItsSlippage(int cap, String column) throws IOException {
        List<JsonNode> before;
        try (var coordinator = Coordinator.start(market.settings()
                .withRoundInterval(null)
                .withMatching(dev.kula.matching.Options.DEFAULT.withMaxLegs(cap)))) {
            before = WALLETS.stream().map(wallet -> rebalance(wallet).json()).toList();
            settle(coordinator);
        }

        double gained = 0;
        for (int wallet : WALLETS) {
            JsonNode was = before.get(wallet - 1);
            JsonNode is = rebalance(wallet, "--dry-run").json();
            double gain = was.path("distance").asDouble() - is.path("distance").asDouble();
            assertThat(gain).as("wallet %d", wallet).isGreaterThanOrEqualTo(cap == 2 ? 0 : 0.01);
            assertNoWorseThanSlippage(wallet, was, is);
            gained += gain * was.path("value").asDouble();
        }
        Matcher stated = Pattern.compile("(?m)^\\| moved into place.*\\| (?<rings>[\\d,]+) \\| (?<pairs>[\\d,]+) \\|$")
                .matcher(Files.readString(KulaProcess.ROOT.resolve("docs/portfolios.md")));
        assertThat(stated.find()).isTrue();
        assertThat(gained).isCloseTo(Double.parseDouble(stated.group(column).replace(",", "")), withinPercentage(3));
    }

    private void settle(Coordinator coordinator) {
        List<Agent> agents = WALLETS.stream().map(market::agent).toList();
        try {
            await().atMost(KulaProcess.PATIENCE)
                    .until(() ->
                            agents.stream().allMatch(agent -> agent.welcomed().isDone()));
            assertThat(coordinator.runRound()).isNotEmpty();
            await().atMost(KulaProcess.PATIENCE).untilAsserted(() -> {
                assertThat(market.swapStates()).containsOnly("settled");
                assertThat(agents).flatMap(Agent::liveSeats).isEmpty();
            });
        } finally {
            agents.forEach(Agent::close);
        }
    }

    /** Exactly, from the balances on chain and the prices that the market file states. */
    private void assertNoWorseThanSlippage(int wallet, JsonNode was, JsonNode is) {
        AssetCatalog catalog = market.network.catalog();
        BigDecimal given = BigDecimal.ZERO;
        BigDecimal received = BigDecimal.ZERO;
        for (int i = 0; i < was.path("assets").size(); i++) {
            AssetListing listing = catalog.describe(
                    ChainAsset.parse(was.path("assets").get(i).path("asset").asText()));
            BigDecimal change = new BigDecimal(
                            is.path("assets").get(i).path("held").asText())
                    .subtract(new BigDecimal(
                            was.path("assets").get(i).path("held").asText()))
                    .movePointLeft(listing.decimals())
                    .multiply(listing.price());
            given = given.add(change.negate().max(BigDecimal.ZERO));
            received = received.add(change.max(BigDecimal.ZERO));
        }
        BigDecimal slippage = Percentage.parse(options.get(wallet - 1).replaceFirst(".*--slippage ", ""))
                .fraction();
        assertThat(received)
                .as("wallet %d", wallet)
                .isGreaterThanOrEqualTo(given.multiply(BigDecimal.ONE.subtract(slippage)));
    }

    @Test
    @Execution(CONCURRENT)
    void anotherSolversAnswerToTheExportedProblemGivesTheSameTargets() throws IOException {
        Path problem = market.home.resolve("a.qubo");
        rebalance(1, "--export-qubo", problem.toString()).json();
        Path solution = Files.writeString(
                market.home.resolve("a.out"),
                CommandResult.kula("qubo", problem).out());

        CommandResult given = rebalance(1, "--dry-run", "--solution", solution.toString());

        assertThat(given.json().path("assets"))
                .isEqualTo(rebalance(1, "--dry-run").json().path("assets"));
        assertThat(given.err()).doesNotContain("warning");
        rebalance(1, "--export-qubo", problem.toString()).json();
        rebalance(1, "--export-qubo", solution.toString()).isRefused("is no earlier export");
        Files.writeString(solution, "11100000");
        rebalance(1, "--solution", solution.toString()).isRefused("holds 3 assets, not 2");
    }
}
