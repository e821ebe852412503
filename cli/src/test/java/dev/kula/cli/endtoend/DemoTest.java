package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;

class DemoTest {
    /** See docs/contract.md. */
    private static final long BOLTZ_GAS_A_LEG = 138_667;

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    @Execution(CONCURRENT)
    void threePartiesSettleOverTwoChainsAtTheirStatedRates() {
        JsonNode result = CommandResult.kula("demo", "--json").json();

        assertThat(CommandResult.each(result.path("swaps"), "state")).containsExactly("settled");
        assertThat(CommandResult.each(result.at("/swaps/0/legs"), "from", "to", "amount", "asset", "state"))
                .containsExactlyInAnyOrder("a c 1 ART claimed", "c b 4500 USDC claimed", "b a 1.5 ETH claimed");
        assertThat(CommandResult.each(result.path("balances"), "owner", "asset", "before", "after"))
                .contains("A ART 1 0", "C ART 0 1", "B USDC 0 4500", "C USDC 4500 0", "A ETH 1 2.5");
        assertThat(CommandResult.each(result.path("chains"), "id")).containsExactly("31337", "31338");
    }

    private static JsonNode jointDemoOf(String example) {
        return CommandResult.kula("demo", KulaProcess.ROOT.resolve("examples").resolve(example), "--joint", "--json")
                .json();
    }

    @Test
    @Execution(CONCURRENT)
    void fivePartiesOnOneChainSettleInOneTransaction() {
        JsonNode result = jointDemoOf("five-on-one-chain.json");

        assertThat(CommandResult.each(result.at("/swaps/0/legs"), "state"))
                .hasSize(5)
                .containsOnly("claimed");
        assertThat(result.findValuesAsText("closeTx"))
                .containsOnly(result.at("/swaps/0/legs/0/lockTx").asText());
        assertThat(result.at("/gas/transactions").asInt()).isOne();
        assertThat(result.at("/gas/gasUsed").asLong()).isBetween(5 * 40_000L, 5 * BOLTZ_GAS_A_LEG * 45 / 100);
        assertThat(CommandResult.each(result.path("balances"), "owner", "asset", "after"))
                .contains("A GOLD 0", "B GOLD 100");
    }

    @Test
    @Execution(CONCURRENT)
    void eightPartiesWithTwoCrossingsTakeTwoDeadlines() {
        JsonNode result = jointDemoOf("eight-on-two-chains.json");

        assertThat(CommandResult.each(result.at("/swaps/0/legs"), "state"))
                .hasSize(8)
                .containsOnly("claimed");
        assertThat(Set.copyOf(result.findValuesAsText("deadline"))).hasSize(2);
        assertThat(result.at("/gas/transactions").asInt()).isEqualTo(4);
        assertThat(result.at("/gas/gasUsed").asLong()).isBetween(8 * 60_000L, 8 * BOLTZ_GAS_A_LEG * 80 / 100);
    }

    @Test
    @Execution(CONCURRENT)
    void whenOnePartyNeverLocksOnlyTheLegOwedToItWaitsForItsDeadline() throws IOException {
        Path market = file("ring.json", """
                {"assets": {"W": {}, "X": {"chain": 31338}, "Y": {"kind": "erc1155"}, "Z": {"kind": "erc721", "price": "5"}},
                 "offers": [
                  {"id": "a", "owner": "A", "give": [{"asset": "W", "max": "5"}], "want": [{"asset": "Z"}]},
                  {"id": "b", "owner": "B", "give": [{"asset": "X", "max": "5"}], "want": [{"asset": "W"}]},
                  {"id": "c", "owner": "C", "give": [{"asset": "Y", "max": "5"}], "want": [{"asset": "X"}]},
                  {"id": "d", "owner": "D", "give": [{"asset": "Z", "max": "1"}], "want": [{"asset": "Y"}]}]}
                """);

        JsonNode result =
                CommandResult.kula("demo", market, "--drop", "B:lock", "--json").json();

        assertThat(CommandResult.each(result.path("swaps"), "state")).containsExactly("refunded");
        assertThat(CommandResult.each(result.at("/swaps/0/legs"), "from", "to", "state", "waived"))
                .containsExactlyInAnyOrder(
                        "a b refunded false", "b c none false", "c d refunded true", "d a refunded true");
        assertThat(CommandResult.each(result.path("balances"), "after"))
                .isEqualTo(CommandResult.each(result.path("balances"), "before"));
    }

    @Test
    @Execution(CONCURRENT)
    void aWantListSettlesThroughItsDummiesAndTheStoryIsTold() throws IOException {
        Path wants = file("wants.txt", """
                #! ALLOW-DUMMIES
                (p) CHESS : %ONE
                (p) GO : %ONE
                (p) %ONE : DICE CARDS
                (q) DICE : CHESS GO
                (r) CARDS :
                """);

        CommandResult run = CommandResult.kula("demo", wants);

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out())
                .containsSubsequence(
                        "Accept:",
                        "Lock:",
                        "Q locked 1 DICE for P",
                        "Release:",
                        "Claim:",
                        "P received 1 DICE",
                        "1 swap settled: 2 legs claimed.");
    }

    @Test
    @Execution(CONCURRENT)
    void aMarketThatNoChainCouldHoldIsRefusedBeforeAnyStarts() throws IOException {
        Path twice = file("twice.json", """
                {"assets": {"N": {"kind": "erc721"}, "X": {}}, "offers": [
                  {"id": "a", "owner": "A", "give": [{"asset": "N", "max": "1"}], "want": [{"asset": "X"}]},
                  {"id": "b", "owner": "B", "give": [{"asset": "N", "max": "1"}], "want": [{"asset": "X"}]}]}
                """);

        CommandResult.kula("demo", twice).isRefused("\"N\" is an ERC-721");
        CommandResult.kula("demo", "--drop", "Z:lock").isRefused("no owner \"Z\"");
        CommandResult.kula("demo", "--drop", "B:sign").isRefused("accept, lock, release or claim");
        CommandResult.kula("demo", "--drop", "B:lock", "--drop", "b:claim").isRefused("an owner twice");
    }
}
