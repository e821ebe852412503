package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import dev.kula.cli.endtoend.AgentPausePoint.Step;
import dev.kula.coordinator.Coordinator;
import dev.kula.coordinator.CoordinatorSettings;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.formats.network.NetworkFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;

/**
 * Joint locks with parties that die or have no gas. In the ring, accounts 1 and 3 cross between the chains, and 2 and 4
 * are inner seats.
 */
@Execution(CONCURRENT)
@SuppressWarnings("try")
@Tag(OnLocalMarket.JOINT_LOCKS)
class JointSwapsTest extends OnLocalMarket {
    private static final String SIGNED = ": signed ";

    @BeforeEach
    void approveShares() {
        market.devnet.approveJoint(
                LocalMarket.account(2).address(), market.network.catalog().resolve("SHARE"));
    }

    private CoordinatorSettings patient() {
        return market.settings().withReleaseWindow(Duration.ofSeconds(60)).withLockWindow(Duration.ofSeconds(120));
    }

    private void offerPair() {
        market.offer(1, "100 DAI", "10 SHARE");
        market.offer(2, "10 SHARE", "100 DAI");
    }

    private void offerRing() {
        market.offer(1, "100 DAI", "1 ART#4");
        market.offer(2, "10 SHARE", "100 DAI");
        market.offer(3, "100 USDC", "10 SHARE");
        market.offer(4, "1 ART#4", "100 USDC");
    }

    private void pairIsPaid() {
        eventually(() -> List.of(market.balance(1, "SHARE"), market.balance(2, "DAI")), "1010", "1000100");
    }

    private void ringIsPaid() {
        eventually(
                () -> List.of(
                        market.balance(1, "ART#4"),
                        market.balance(2, "DAI"),
                        market.balance(3, "SHARE"),
                        market.balance(4, "USDC")),
                "1",
                "1000100",
                "1010",
                "1000100");
    }

    private static void eventually(Supplier<List<String>> values, String... expected) {
        await().atMost(KulaProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(500))
                .untilAsserted(() -> assertThat(values.get()).containsExactly(expected));
    }

    private void takeEtherOf(int account) {
        LocalNode node = market.devnet.node(Devnet.FIRST);
        node.call("anvil_setBalance", LocalMarket.account(account).address().toString(), "0x0");
        node.mine();
    }

    @Test
    void anAgentWithNoEtherTradesByAPermitAndIsPaidThoughItIsKilledAfterSigning() {
        takeEtherOf(1);
        var gate = new AgentPausePoint(Step.LOCK);
        try (var coordinator = Coordinator.start(patient());
                var partner = market.agent(2, gate);
                gate) {
            try (var killed = trade.process(1, "agent").says("connected")) {
                offerPair();
                killed.says(SIGNED);
            }
            assertThat(trade.locks()).isEmpty();
            gate.open();

            pairIsPaid();
            assertThat(market.balance(1, "ETH")).isEqualTo("0");
            try (var restarted = market.agent(1)) {
                await().atMost(KulaProcess.PATIENCE)
                        .until(() -> restarted.liveSeats().isEmpty());
            }
            assertThat(market.run(1, "history", "--json")
                            .json()
                            .at("/swaps/0/outcome")
                            .asText())
                    .isEqualTo("settled");
        }
    }

    @Test
    void anInnerSeatWithNoEtherIsPaidFromItsJointLockThoughItWasKilled() {
        takeEtherOf(2);
        var gate = new AgentPausePoint(Step.RELEASE);
        try (var coordinator = Coordinator.start(patient());
                var one = market.agent(1, gate);
                var three = market.agent(3, gate);
                var four = market.agent(4);
                gate) {
            try (var killed = trade.process(2, "agent").says("connected")) {
                offerRing();
                gate.awaitArrival();
            }
            gate.open();

            ringIsPaid();
            eventually(market::swapStates, "settled");
        }
    }

    @Test
    void withNoRelayerThePartiesSendTheLocksAndFetchTheirOwnPayouts() {
        try (var coordinator = Coordinator.start(patient().withRelayer(null));
                var one = market.agent(1);
                var two = market.agent(2);
                var three = market.agent(3);
                var four = market.agent(4)) {
            offerRing();

            ringIsPaid();
            assertThat(trade.locks()).allMatch(leg -> leg.terms().isJoint());
        }
    }

    @Test
    @Tag("real-nodes")
    void aCrossingSeatAndTheCoordinatorThatAreStoppedAfterSigningSettleAfterARestart() {
        var gate = new AgentPausePoint(Step.LOCK);
        try (var two = market.agent(2, gate);
                var three = market.agent(3);
                var four = market.agent(4);
                gate) {
            try (var first = Coordinator.start(patient());
                    var killed = trade.process(1, "agent").says("connected")) {
                offerRing();
                killed.says(SIGNED);
            }
            gate.open();

            try (var second = Coordinator.start(patient());
                    var restarted = market.agent(1)) {
                ringIsPaid();
                assertThat(trade.locks()).hasSize(4).allMatch(leg -> leg.terms().isJoint());
            }
        }
    }

    @Test
    @Tag("compatibility")
    void aReleasedAgentSettlesThroughTheHtlcInAMarketThatHasJointLocks() throws IOException {
        Path plain = market.home.resolve("plain.json");
        NetworkFile.write(plain, market.network.withChains(chain -> chain.withJoint(null)));
        KulaBuildUnderTest released = KulaBuildUnderTest.released();
        try (var coordinator = Coordinator.start(patient().withAcceptWindow(Duration.ofSeconds(60)));
                var old = released.start(market.home, market.as(1, "agent", "--network", plain.toString()));
                var two = market.agent(2)) {
            old.says("connected to");
            released.run(
                            market.home,
                            market.as(
                                    1,
                                    "offer",
                                    "add",
                                    "--give",
                                    "100 DAI",
                                    "--want",
                                    "10 SHARE",
                                    "--json",
                                    "--network",
                                    plain.toString()))
                    .json();
            market.offer(2, "10 SHARE", "100 DAI");

            pairIsPaid();
            assertThat(trade.locks()).hasSize(2).noneMatch(leg -> leg.terms().isJoint());
        }
    }
}
