package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.coordinator.Coordinator;
import dev.kula.coordinator.settle.RelayerBudget;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Address;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.DefaultBlockParameter;
import org.web3j.protocol.core.methods.response.TransactionReceipt;

/** What offers and the relayer may burn, with real agents on real nodes. */
@SuppressWarnings("try")
class GasBudgetsTest extends OnLocalMarket {
    /** Loops until 1,000 gas is left and then stops, so a payout succeeds and uses all of its allowance. */
    private static final String BURNER = "0x5b6103e85a1160005700";

    /** It counts offers, since one ring may join several of an owner's. */
    private void awaitFilled(int offers) {
        var client = new CoordinatorClient(market.network.coordinator());
        await().atMost(KulaProcess.PATIENCE)
                .untilAsserted(
                        () -> assertThat(client.offersOf(LocalMarket.account(1).address()))
                                .map(offer -> offer.path("state").asText())
                                .isEqualTo(Collections.nCopies(offers, "filled")));
        assertThat(market.swapStates()).containsOnly("settled");
    }

    /** Delegates the account to the burner, as an EIP-7702 authorisation would. */
    private void burnPayouts(LocalNode node, int account) {
        String burner = "b0".repeat(20);
        node.call("anvil_setCode", "0x" + burner, BURNER);
        node.call("anvil_setCode", LocalMarket.account(account).address().toString(), "0xef0100" + burner);
    }

    /** By the node's own receipts. */
    private static long gasUsedBy(Address sender, LocalNode node, long fromBlock) throws IOException {
        Web3j web3j = node.web3j();
        long gas = 0;
        for (long block = fromBlock; block <= head(node); block++) {
            List<TransactionReceipt> receipts = web3j.ethGetBlockReceipts(
                            DefaultBlockParameter.valueOf(BigInteger.valueOf(block)))
                    .send()
                    .getBlockReceipts()
                    .orElseThrow();
            gas += receipts.stream()
                    .filter(receipt -> Address.parse(receipt.getFrom()).equals(sender))
                    .mapToLong(receipt -> receipt.getGasUsed().longValueExact())
                    .sum();
        }
        return gas;
    }

    private static long head(LocalNode node) throws IOException {
        return node.web3j().ethBlockNumber().send().getBlockNumber().longValueExact();
    }

    private double metric(String series) throws IOException {
        try (InputStream body =
                market.network.coordinator().resolve("/metrics").toURL().openStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(series + " "))
                    .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** A payout of ether runs its recipient's code. Each offer fills in one swap or not at all. */
    private void tradeEtherBothWays() {
        market.run(1, "offer", "add", "--give=0.000001 ETH", "--min=0.000001 ETH", "--want=0.000001 ETH2", "--json")
                .json();
        market.run(2, "offer", "add", "--give=0.000001 ETH2", "--min=0.000001 ETH2", "--want=0.000001 ETH", "--json")
                .json();
    }

    @Test
    @Execution(CONCURRENT)
    void theRelayerStopsAtItsBudgetAndAccountsThatBurnGasClaimForThemselves() throws IOException {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        burnPayouts(market.devnet.node(Devnet.SECOND), 1);
        burnPayouts(node, 2);
        long start = head(node) + 1;
        long budget = 800_000;
        var settings =
                market.settings().withRelayerBudget(new RelayerBudget(budget, Long.MAX_VALUE, Duration.ofDays(1)));
        String spent = "kula_relayer_gas_spent{chain=\"eip155:31337\"}";
        Address relayer = LocalMarket.account(0).address();

        try (var first = market.agent(1);
                var second = market.agent(2)) {
            try (var coordinator = Coordinator.start(settings)) {
                for (int swaps = 1; swaps <= 2; swaps++) {
                    tradeEtherBothWays();
                    awaitFilled(swaps);
                }
                await().atMost(KulaProcess.PATIENCE).until(() -> metric(spent) == gasUsedBy(relayer, node, start));
            }
            try (var restarted = Coordinator.start(settings)) {
                for (int more = 0; more < 3; more++) {
                    tradeEtherBothWays();
                }
                awaitFilled(5);

                assertThat(gasUsedBy(relayer, node, start)).as("relayer's gas").isBetween(400_000L, budget);
                assertThat(metric("kula_relayer_declined_total{chain=\"eip155:31337\",limit=\"total\"}"))
                        .isGreaterThanOrEqualTo(3);
            }
        }
    }

    @Test
    @Execution(CONCURRENT)
    void anAgentDeclinesNothingThatItsCoordinatorProposesUnderATightBudget() {
        try (var coordinator = Coordinator.start(market.settings());
                var seller = market.agent(1);
                var buyer = market.agent(2);
                var sellerOfDust = market.agent(3)) {
            market.offer(3, "0.01 USDC", "0.001 DAI");
            market.offer(2, "60 USDC", "60 DAI");
            market.offer(2, "40 USDC", "40 DAI");
            market.run(1, "offer", "add", "--give=100 DAI", "--want=100 USDC", "--max-wasted-gas=210000", "--json")
                    .json();

            await().atMost(KulaProcess.PATIENCE)
                    .untilAsserted(() -> assertThat(market.swapStates()).containsExactly("settled", "settled"));

            assertThat(market.balance(1, "DAI")).startsWith("999900");
            assertThat(market.balance(3, "USDC")).isEqualTo("1000000");
        }
    }

    @Test
    @Execution(CONCURRENT)
    void anOfferShowsItsBudgetBeforeSigningAndInTheList() {
        try (var coordinator = Coordinator.start(market.settings())) {
            CommandResult usual =
                    market.run(1, "offer", "add", "--give", "10 ETH", "--want", "30000 USDC", "--dry-run");
            assertThat(usual.err())
                    .contains("may burn 50,000,000 gas, 1,000,000 of it on swaps that are called off")
                    .contains("less than 0.057 ETH is declined as dust");

            market.run(
                            1,
                            "offer",
                            "add",
                            "--give=1 ETH",
                            "--want=1 DAI",
                            "--max-gas=unlimited",
                            "--max-wasted-gas=300,000",
                            "--json")
                    .json();

            JsonNode budget = market.run(1, "offer", "list", "--json").json().at("/offers/0/gasBudget");
            assertThat(budget.path("maxWastedGas").asLong()).isEqualTo(300_000);
            assertThat(budget.hasNonNull("maxGas")).isFalse();
            assertThat(market.run(1, "offer", "list").out()).contains("unlimited gas, 300,000 of it");

            market.run(1, "offer", "add", "--give=1 ETH", "--want=1 DAI", "--max-gas=21000")
                    .isRefused("--max-gas must be at least 285,000");
            market.run(1, "offer", "add", "--give=1 ETH", "--want=1 DAI", "--max-wasted-gas=0")
                    .isRefused("--max-wasted-gas must be at least 210,000");
            market.run(1, "offer", "add", "--give=1 ETH", "--want=1 DAI", "--max-gas=1,5")
                    .isRefused("--max-gas", "no amount of gas");
        }
    }
}
