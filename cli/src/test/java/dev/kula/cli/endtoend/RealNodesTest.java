package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.agent.Agent;
import dev.kula.chain.search.LockHistory;
import dev.kula.coordinator.Coordinator;
import dev.kula.coordinator.CoordinatorSettings;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.testnodes.ArbitrumNodeProfile;
import dev.kula.testnodes.BesuNodeProfile;
import dev.kula.testnodes.FreeTierNodeProfile;
import dev.kula.testnodes.GethNodeProfile;
import dev.kula.testnodes.NodeProfile;
import dev.kula.testnodes.NodeProxy;
import dev.kula.testnodes.OpStackNodeProfile;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Settles the walk-through's ring on nodes that are not anvil. Without a relayer, each agent sends its own claim. */
@SuppressWarnings("try")
@Tag("real-nodes")
@Execution(ExecutionMode.CONCURRENT)
class RealNodesTest extends OnLocalMarket {
    private final List<NodeProxy> proxies = new CopyOnWriteArrayList<>();

    @AfterEach
    void closeProxies() {
        proxies.forEach(NodeProxy::close);
    }

    /** The network as one account sees it, with a key of its own for both chains. */
    private IntFunction<NetworkConfig> behind(NodeProfile profile) {
        return account -> market.network.withChains(chain -> {
            var proxy = new NodeProxy(chain.rpc().getFirst(), profile);
            proxies.add(proxy);
            return chain.withRpc(List.of(proxy.rpc("account" + account, FreeTierNodeProfile.PASSWORD)))
                    .withPollMillis(200);
        });
    }

    /** On both chains, without moving their clocks. */
    private void mine(int blocks) {
        market.network.chains().forEach(chain -> market.devnet.node(chain.id()).call("anvil_mine", blocks, 0));
    }

    private Agent agent(IntFunction<NetworkConfig> networks, int account) {
        return Agent.start(networks.apply(account), LocalMarket.account(account), market.journal(account));
    }

    private void settlesTheRing(IntFunction<NetworkConfig> networks, boolean hasRelayer) {
        CoordinatorSettings settings = CoordinatorSettings.of(networks.apply(0), market.home.resolve("coordinator.db"))
                .withPort(market.network.coordinator().getPort())
                .withRelayer(hasRelayer ? LocalMarket.account(0) : null)
                .withRoundInterval(Duration.ofMillis(100))
                .withAcceptWindow(Duration.ofSeconds(60))
                .withReleaseWindow(Duration.ofSeconds(60));
        var etherBefore = new BigDecimal(market.balance(1, "ETH"));
        try (var coordinator = Coordinator.start(settings);
                var first = agent(networks, 1);
                var second = agent(networks, 2);
                var third = agent(networks, 3)) {
            market.offer(1, "ART#1", "1.5 ETH");
            market.offer(2, "1.5 ETH", "4500 USDC");
            market.offer(3, "4500 USDC", "ART#1");
            trade.awaitLocks(LockState.CLAIMED, LockState.CLAIMED, LockState.CLAIMED);
            // A payout that a claim left owed is fetched afterwards.
            await().atMost(KulaProcess.PATIENCE)
                    .until(() -> trade.locks().stream().noneMatch(LockHistory::isOwed));
        }

        assertThat(new BigDecimal(market.balance(1, "ETH")).subtract(etherBefore))
                .isBetween(new BigDecimal("1.49"), new BigDecimal("1.5"));
        assertThat(market.balance(2, "USDC")).isEqualTo("1004500");
        assertThat(market.balance(3, "ART#1")).isEqualTo("1");
    }

    @Test
    void onGethWithItsHistoryPruned() {
        var geth = new GethNodeProfile();
        // The Htlc's first block is gone, and so are the mints. The coordinator starts later than that.
        mine(20);
        geth.pruneHistoryBefore(20);
        settlesTheRing(behind(geth), false);
    }

    @Test
    void onGethWhenFinalityLiesBeyondTheStateThatItKeeps() throws IOException {
        Duration reactionTime = Duration.ofMinutes(10);
        NetworkFile.write(market.home.resolve("network.json"), market.network.withReactionTime(reactionTime));
        IntFunction<NetworkConfig> geth = behind(new GethNodeProfile());
        try (var miner = Executors.newSingleThreadScheduledExecutor()) {
            var unused = miner.scheduleWithFixedDelay(() -> mine(20), 0, 200, TimeUnit.MILLISECONDS);
            settlesTheRing(
                    account -> geth.apply(account)
                            .withReactionTime(reactionTime)
                            .withChains(chain -> chain.withFinality(new Finality.Confirmations(140))),
                    true);
        }
    }

    @Test
    void onBesu() {
        settlesTheRing(behind(new BesuNodeProfile()), false);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onArbitrum(boolean hasRelayer) {
        var arbitrum = new ArbitrumNodeProfile();
        settlesTheRing(behind(arbitrum), hasRelayer);
        assertThat(arbitrum.shortOfGas()).isEmpty();
    }

    /** Account 3 pays and is paid on one chain, so its two legs share a lock. The ether leg has its own. */
    private void settlesTheRingWithAJointLock(IntFunction<NetworkConfig> networks, boolean hasRelayer) {
        settlesTheRing(networks, hasRelayer);
        assertThat(trade.locks()).filteredOn(leg -> leg.terms().isJoint()).hasSize(2);
    }

    @Test
    @Tag(JOINT_LOCKS)
    void onArbitrumWithAJointLock() {
        var arbitrum = new ArbitrumNodeProfile();
        settlesTheRingWithAJointLock(behind(arbitrum), true);
        assertThat(arbitrum.shortOfGas()).isEmpty();
    }

    @Test
    @Tag(JOINT_LOCKS)
    @EnabledIfSystemProperty(named = "kula.node", matches = "amsterdam")
    void onAmsterdamWithAJointLock() {
        settlesTheRingWithAJointLock(account -> market.network, true);
    }

    @Test
    void onAnOpChain() {
        settlesTheRing(behind(new OpStackNodeProfile()), false);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void withEachPartyHeldToSixCallsASecond(boolean hasRelayer) {
        var plan = new FreeTierNodeProfile();
        settlesTheRing(behind(plan), hasRelayer);
        assertThat(plan.refusals()).isPositive();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @EnabledIfSystemProperty(named = "kula.node", matches = "amsterdam")
    void onAmsterdam(boolean hasRelayer) {
        settlesTheRing(account -> market.network, hasRelayer);
    }
}
