package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.cli.wallet.DefaultWallet;
import dev.kula.devnet.Devnet;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Runs the commands of the README and the guides from their Markdown, and checks what the prose says of them. */
@Tag("guides")
@Execution(ExecutionMode.CONCURRENT)
class GuidesTest {
    private static final int ETHER_BUYER = 6;
    private static final int STABLECOIN_DEALER = 7;

    @TempDir
    Path user;

    @Test
    void theReadmeAndTheFirstGuideSettleRingsWithTheSampleTraders() throws IOException {
        Path home = user.resolve(".kula");
        try (var reader = new GuideRunner(user)) {
            reader.follow("README.md");
            KulaProcess sandbox = reader.terminal("sandbox");
            NetworkConfig network = NetworkFile.read(home.resolve("network.json"));
            assertThat(sandbox.out()).contains(network.coordinator().toString());
            assertThat(Files.readString(KulaProcess.ROOT.resolve("README.md")))
                    .contains(sandbox.out()
                            .lines()
                            .filter(line -> line.contains("kula trade"))
                            .findFirst()
                            .orElseThrow()
                            .strip());
            assertOneRingCrossedBothChainsAndTheTradersStayed(network);

            reader.follow("docs/try-it.md");
            assertThat(reader.terminal("inspect").out())
                    .contains(
                            "1 ART#9 on eip155:31338, claimed",
                            " ETH on eip155:31337, claimed",
                            " DAI on eip155:31337, claimed");
            assertThat(reader.terminal("wallet balances").out()).contains("1 ART#1", "1 ART#9", "1002982.015 USDC");
            reader.requireNoneFailed();

            assertStopsWithItsNodes(sandbox);
            assertThat(sandbox.err()).doesNotContain("WARN", "ERROR");
            assertThat(home.resolve("network.json")).doesNotExist();
            assertThat(DefaultWallet.read(home)).isEmpty();
        }
    }

    @Test
    void theTradersGuidesWorkInTheSandbox() throws IOException {
        try (var reader = new GuideRunner(user)) {
            reader.follow("docs/standing-offers.md");
            reader.follow("docs/trading.md");
            assertThat(reader.terminal("offer list").out()).contains("filled", "75 DAI for 10 SHARE", "open");
            assertThat(reader.terminal("history").out()).hasLineCount(2).contains("settled");
            reader.requireNoneFailed();

            assertStopsWithItsNodes(reader.terminal("sandbox"));
            assertThat(DefaultWallet.read(user.resolve(".kula")))
                    .as("the reader's own wallet stays the default")
                    .hasValueSatisfying(wallet -> assertThat(wallet.keystore()).endsWith("kula-wallet.json"));
        }
    }

    private static void assertOneRingCrossedBothChainsAndTheTradersStayed(NetworkConfig network) {
        var coordinator = new CoordinatorClient(network);
        await().atMost(KulaProcess.PATIENCE).untilAsserted(() -> {
            assertThat(CommandResult.each(Json.tree(coordinator.swaps()), "state"))
                    .containsExactly("settled");
            assertThat(offerStates(coordinator, ETHER_BUYER)).containsExactlyInAnyOrder("cancelled", "open");
            assertThat(offerStates(coordinator, STABLECOIN_DEALER))
                    .containsExactlyInAnyOrder("cancelled", "open", "open");
        });
        assertThat(coordinator.swaps().getFirst().at("/proposal/legs").findValuesAsText("asset"))
                .map(asset -> ChainAsset.parse(asset).chain())
                .containsExactlyInAnyOrder(Devnet.FIRST, Devnet.FIRST, Devnet.SECOND);
    }

    private static List<String> offerStates(CoordinatorClient coordinator, int account) {
        return CommandResult.each(
                Json.tree(coordinator.offersOf(LocalMarket.account(account).address())), "state");
    }

    private static void assertStopsWithItsNodes(KulaProcess process) {
        List<ProcessHandle> nodes = process.descendants();
        assertThat(nodes).isNotEmpty();
        process.interrupt();
        await().until(() -> nodes.stream().noneMatch(ProcessHandle::isAlive));
    }

    @Test
    void aMarketOnTwoBareNodesIsOpenedJoinedAndTradedInOverTls() throws IOException {
        try (var reader = new GuideRunner(user)) {
            reader.follow("docs/running-a-market.md");
            reader.terminal("kula trade").succeeds();
            reader.terminal("kula agent").says("settled");
            // The seller may finish a moment before the trader's agent does, so the history is read again.
            var swap = CommandResult.kula("history", "--json", "--home", user.resolve("kula-trader"))
                    .json()
                    .at("/swaps/0");
            assertThat(swap.path("outcome").asText()).isEqualTo("settled");
            assertThat(CommandResult.each(swap.path("give"), "tokens", "symbol"))
                    .containsExactly("750 USDC");
            assertThat(CommandResult.each(swap.path("receive"), "tokens", "symbol"))
                    .containsExactly("0.25 ETH");
            assertThat(reader.terminal("history").out()).contains("3,000 USDC per ETH");
            assertThat(reader.terminal("kula coordinator").err()).doesNotContain("ERROR");
            reader.requireNoneFailed();
        }
    }

    @Test
    void thePortfolioGuideWorksOnItsDevnet() throws IOException {
        try (var reader = new GuideRunner(user)) {
            reader.follow("docs/portfolios.md");
            reader.requireNoneFailed();
            assertStopsWithItsNodes(reader.terminal("devnet --market"));
        }
    }
}
