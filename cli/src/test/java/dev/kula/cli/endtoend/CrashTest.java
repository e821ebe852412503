package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.chain.search.LockHistory;
import dev.kula.cli.endtoend.AgentPausePoint.Step;
import dev.kula.protocol.lock.LockState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real processes that die in mid-swap. Only the party that dies is a process; a gate holds the swap at the step. */
@SuppressWarnings("try")
class CrashTest extends OnLocalMarket {

    private void awaitSwap(String state) {
        await().atMost(KulaProcess.PATIENCE)
                .untilAsserted(() -> assertThat(market.swapStates()).containsExactly(state));
    }

    private KulaProcess coordinatorProcess() {
        return new KulaProcess(
                market.home,
                Map.of(),
                List.of(
                        "coordinator",
                        "--home",
                        market.home.toString(),
                        "--round-interval",
                        "100ms",
                        "--accept-window",
                        "60s"));
    }

    @ParameterizedTest
    @EnumSource
    @Execution(CONCURRENT)
    void anAgentKilledAtAnyStepSettlesAfterARestart(Step step) {
        var gate = new AgentPausePoint(step);
        try (var coordinator = trade.coordinator();
                var partner = market.agent(2, gate);
                gate) {
            try (var killed = trade.process(1, "agent")) {
                killed.says("connected");
                trade.offer();
                switch (step) {
                    case ACCEPT -> killed.says("accepted");
                    case LOCK -> trade.awaitLocks(LockState.LOCKED);
                    case RELEASE -> gate.awaitArrival();
                    case CLAIM -> killed.says("released its secret");
                }
            }
            assertThat(trade.locks()).extracting(LockHistory::state).doesNotContain(LockState.CLAIMED);
            gate.open();

            // A file that has gone bad meanwhile must not keep it from its swap.
            try (var restarted = trade.process(1, "agent", "--wants", "gone.toml")) {
                trade.settles();
                assertThat(restarted.err()).contains("gone.toml: no such file; finishing the swaps under way");
                awaitSwap("settled");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    @Execution(CONCURRENT)
    void aCoordinatorKilledAtAnyStepKeepsItsOffersAndSettlesAfterARestart(Step step) {
        var gate = new AgentPausePoint(step);
        List<String> acknowledged = new ArrayList<>();
        try (var killed = coordinatorProcess().says("is ready");
                var one = market.agent(1);
                var two = market.agent(2, gate);
                gate) {
            acknowledged.addAll(trade.offer());
            gate.awaitArrival();
            // Account 3 runs no agent, so nobody could post this offer again.
            acknowledged.add(market.offer(3, "1 SHARE", "1 DAI"));
            killed.close();
            gate.open();

            try (var restarted = coordinatorProcess()) {
                restarted.says("is ready");
                trade.settles();
                awaitSwap("settled");
                var client = new CoordinatorClient(market.network.coordinator());
                assertThat(Stream.of(1, 2, 3)
                                .flatMap(account -> client
                                        .offersOf(LocalMarket.account(account).address())
                                        .stream())
                                .map(offer -> offer.path("id").asText()))
                        .containsExactlyElementsOf(acknowledged);
            }
        }
    }

    @Test
    @Execution(CONCURRENT)
    void withTheCoordinatorGoneForGoodAFollowerLearnsTheSecretsFromTheLeadersClaim() {
        var leaderHasReleased = new CompletableFuture<Void>();
        var releases = new AtomicInteger();
        UnaryOperator<SeatEffectRunner> lastSecretIsLost = effects -> (seat, effect) -> {
            if (effect instanceof SeatEffect.SendSecret && releases.incrementAndGet() > 1) {
                leaderHasReleased.complete(null);
            } else {
                effects.run(seat, effect);
            }
        };
        try (var one = market.agent(1, lastSecretIsLost);
                var two = market.agent(2, lastSecretIsLost)) {
            try (var coordinator = trade.coordinator()) {
                trade.offer();
                await().atMost(KulaProcess.PATIENCE).until(leaderHasReleased::isDone);
            }
            trade.settles();
        }
    }

    @Test
    @Execution(CONCURRENT)
    void withTheCoordinatorGoneForGoodBeforeAnyReleaseBothTakeTheirLocksBack() {
        var gate = new AgentPausePoint(Step.LOCK);
        try (var one = market.agent(1);
                var two = market.agent(2, gate);
                gate) {
            try (var coordinator = trade.coordinator()) {
                trade.offer();
                gate.awaitArrival();
                trade.awaitLocks(LockState.LOCKED);
            }
            gate.open();
            trade.awaitLocks(LockState.LOCKED, LockState.LOCKED);
            trade.passDeadlines();

            trade.awaitLocks(LockState.REFUNDED, LockState.REFUNDED);
            trade.leftEveryoneAsTheyWere();
        }
    }

    @Test
    @Execution(CONCURRENT)
    void anAgentWithASwapUnderWayStartsThoughOneChainIsDown() throws IOException {
        var gate = new AgentPausePoint(Step.ACCEPT);
        try (var coordinator = trade.coordinator();
                var partner = market.agent(2, gate);
                gate) {
            try (var first = market.agent(1)) {
                trade.offer();
                await().atMost(KulaProcess.PATIENCE)
                        .until(() -> !first.liveSeats().isEmpty());
            }
            String node = market.network.chains().getLast().rpc().getFirst().toString();
            Path halfDown = Files.writeString(
                    market.home.resolve("half-down.json"),
                    Files.readString(market.home.resolve("network.json"))
                            .replace(node, "http://127.0.0.1:" + KulaProcess.freePort()));

            try (var restarted = trade.process(1, "agent", "--network", halfDown.toString())) {
                assertThat(restarted.says("is ready").err()).contains("no node of eip155:31338 answers", "carrying on");
            }
        }
    }

    @Test
    @Execution(CONCURRENT)
    void anAgentWhoseJournalCannotGrowStopsBeforeItLocks() throws Exception {
        Path prlimit = Path.of("/usr/bin/prlimit");
        assumeTrue(Files.isExecutable(prlimit), "limiting a running process's files needs prlimit");
        var gate = new AgentPausePoint(Step.ACCEPT);
        try (var coordinator = trade.coordinator();
                var partner = market.agent(2, gate);
                gate;
                var full = trade.process(1, "agent")) {
            full.says("connected");
            trade.offer();
            full.says("accepted");
            // Less than one page of the journal, and room enough for the error.
            Process limit = new ProcessBuilder(prlimit.toString(), "--pid=" + full.pid(), "--fsize=4096").start();
            assertThat(limit.waitFor()).isZero();
            gate.open();

            assertThat(full.status()).isEqualTo(1);
            assertThat(full.err()).contains("kula: cannot write the journal").doesNotContain("\tat ");
            trade.awaitLocks(LockState.LOCKED);
            assertThat(trade.locks().getFirst().terms().sender())
                    .isEqualTo(LocalMarket.account(2).address());
        }
    }

    @Test
    @Execution(CONCURRENT)
    void anAgentKeepsItsJournalToItselfAndSaysWhatIsAtStakeWhenToldToQuit() {
        var gate = new AgentPausePoint(Step.CLAIM);
        try (var coordinator = trade.coordinator();
                var partner = market.agent(2, gate);
                gate;
                var first = trade.process(1, "agent")) {
            first.says("connected");
            try (var second = trade.process(1, "agent")) {
                assertThat(second.status()).isEqualTo(1);
                assertThat(second.err()).contains("another agent is using the journal");
            }
            assertThat(market.run(1, "rescue").err()).contains("another agent is using the journal");

            trade.offer();
            first.says("released its secret").interrupt();

            assertThat(first.err())
                    .containsSubsequence("stopping in mid-swap", "AT RISK", "100 DAI", "kula rescue", "100 USDC");
        }
    }
}
