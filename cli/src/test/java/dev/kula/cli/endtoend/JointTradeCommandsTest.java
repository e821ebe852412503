package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import dev.kula.agent.Agent;
import dev.kula.chain.Chains;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.coordinator.Coordinator;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.BondRequirement;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;

/** DAI takes permits. SHARE is an ERC-1155 on the same chain. */
@Tag(OnLocalMarket.JOINT_LOCKS)
class JointTradeCommandsTest extends OnLocalMarket {
    /** An account that the devnet gives nothing. */
    private static final int NO_ETHER = 20;

    private void mintDai(int account, long tokens) {
        ChainAsset dai = market.network.catalog().resolve("DAI");
        market.devnet.mint(
                LocalMarket.account(account).address(),
                new Amount(dai, BigInteger.valueOf(tokens).multiply(BigInteger.TEN.pow(18))));
    }

    private boolean isApproved(int account, String symbol) {
        ChainAsset asset = market.network.catalog().resolve(symbol);
        return NetworkOptions.connect(market.network)
                .get(asset.chain())
                .isApproved(LocalMarket.account(account).address(), new Amount(asset, BigInteger.ONE));
    }

    /** With no relayer the swap waits out the grace, and then the seller sends it. Neither seat needs a bond. */
    @Test
    @Execution(CONCURRENT)
    @SuppressWarnings("try")
    void aWalletWithNoEtherIsToldThatItMayGoOfflineAndIsPaid() {
        mintDai(NO_ETHER, 100);
        market.run(1, "wallet", "approve", "SHARE", "--json").json();
        assertThat(market.run(NO_ETHER, "offer", "add", "--give", "75 DAI", "--want", "75 USDC", "--dry-run")
                        .err())
                .contains("too little for gas");

        var bond = new BondRequirement(
                market.network.catalog().resolve("DAI"), BigDecimal.ONE, BigDecimal.ONE, Duration.ofDays(7));
        try (Coordinator coordinator = Coordinator.start(market.settings()
                        .withRelayer(null)
                        .withAcceptWindow(Duration.ofSeconds(60))
                        .withBond(bond));
                Agent seller = market.agent(1)) {
            market.offer(1, "10 SHARE", "75 DAI");
            CommandResult run = market.run(NO_ETHER, "trade", "--give", "75 DAI", "--want", "10 SHARE", "-y", "--json");

            assertThat(run.err())
                    .containsSubsequence("in one transaction", "You may go offline", "to you: paid", "settled")
                    .doesNotContain("too little for gas");
            assertThat(run.json().at("/swaps/0/locks").asText()).isEqualTo("direct");
            assertThat(run.json().at("/swaps/0/gas").toString()).isEqualTo("[]");
        }
        assertThat(market.balance(NO_ETHER, "SHARE")).isEqualTo("10");
        Chains chains = NetworkOptions.connect(market.network);
        Bytes32 settling = trade.locks().getFirst().lastChange().transaction();
        assertThat(market.run(1, "history", "--json")
                        .json()
                        .at("/swaps/0/gas/0/gasUsed")
                        .asLong())
                .isEqualTo(
                        chains.get(Devnet.FIRST).receipt(settling).orElseThrow().gasUsed());
    }

    @Test
    @Execution(CONCURRENT)
    void aStandingApprovalIsGivenAndRevokedForEveryKindOfToken() {
        for (String name : List.of("SHARE", "DAI", "ART#1")) {
            assertThat(isApproved(1, name)).isFalse();
            market.run(1, "wallet", "approve", name.replace("#1", ""), "--json").json();
            assertThat(isApproved(1, name)).isTrue();
            market.run(1, "wallet", "approve", name, "--revoke", "--json").json();
            assertThat(isApproved(1, name)).isFalse();
        }
        market.run(1, "wallet", "approve", "ETH").isRefused("coin cannot be approved");
        market.run(1, "wallet", "approve", "GOLD").isRefused("no asset is called");
        assertThat(market.run(NO_ETHER, "wallet", "approve", "DAI").err()).contains("too few funds", "holds 0 ETH");
    }
}
