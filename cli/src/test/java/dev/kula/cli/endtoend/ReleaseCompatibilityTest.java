package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.chain.search.LockHistory;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockState;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The last release's real processes and files, together with today's. */
@Tag("compatibility")
@Execution(CONCURRENT)
@SuppressWarnings("try")
class ReleaseCompatibilityTest extends OnLocalMarket {
    private final KulaBuildUnderTest released = KulaBuildUnderTest.released();

    private KulaBuildUnderTest build(String name) {
        return name.equals("released") ? released : KulaBuildUnderTest.TODAY;
    }

    private KulaProcess coordinator(KulaBuildUnderTest build, String... options) {
        Stream<String> usual = Stream.of(
                "coordinator",
                "--home",
                market.home.toString(),
                "--round-interval",
                "100ms",
                "--accept-window",
                "60s",
                "--lock-window",
                "60s");
        return build.start(market.home, Stream.concat(usual, Stream.of(options)).toList());
    }

    private KulaProcess agent(KulaBuildUnderTest build, int account) {
        return build.start(market.home, market.as(account, "agent"));
    }

    /** One side of the trade, signed by a build, and so written to a journal of that build's. */
    private void offer(KulaBuildUnderTest build, int account) {
        String give = account == 1 ? "100 DAI" : "100 USDC";
        String want = account == 1 ? "100 USDC" : "100 DAI";
        build.run(market.home, market.as(account, "offer", "add", "--give", give, "--want", want, "--json"))
                .json();
    }

    private void settles() {
        trade.settles();
        await().atMost(KulaProcess.PATIENCE)
                .untilAsserted(() -> assertThat(market.swapStates()).containsExactly("settled"));
    }

    @ParameterizedTest(name = "{0} coordinator, {1} and {2} agents")
    @CsvSource({"today, released, released", "today, released, today", "released, today, today"})
    void buildsSettleWithEachOther(String coordinatorBuild, String first, String second) {
        try (var coordinator = coordinator(build(coordinatorBuild), "--mnemonic-file", market.phrase.toString());
                var one = agent(build(first), 1);
                var two = agent(build(second), 2)) {
            one.says("connected to");
            two.says("connected to");
            offer(build(first), 1);
            offer(build(second), 2);

            settles();
            one.says("settled");
        }
        JsonNode swap = market.run(1, "history", "--json").json().at("/swaps/0");
        assertThat(swap.path("outcome").asText()).isEqualTo("settled");
        assertThat(swap.path("timeIsEstimate").asBoolean()).isFalse();
        assertThat(swap.at("/gas/0/gasUsed").asLong()).isPositive();
    }

    @ParameterizedTest
    @EnumSource(names = {"ACCEPT", "LOCK", "CLAIM"})
    void todaysAgentFinishesASwapFromTheReleasesJournal(AgentPausePoint.Step step) {
        var gate = new AgentPausePoint(step);
        try (var coordinator = trade.coordinator();
                var partner = market.agent(2, gate);
                gate) {
            try (var old = agent(released, 1).says("connected to")) {
                offer(released, 1);
                offer(KulaBuildUnderTest.TODAY, 2);
                switch (step) {
                    case ACCEPT -> old.says("accepted");
                    case LOCK -> trade.awaitLocks(LockState.LOCKED);
                    default -> old.says("released its secret");
                }
            }
            assertThat(trade.locks()).extracting(LockHistory::state).doesNotContain(LockState.CLAIMED);
            gate.open();

            try (var upgraded = market.agent(1)) {
                settles();
                await().atMost(KulaProcess.PATIENCE)
                        .until(() -> upgraded.liveSeats().isEmpty());
            }
        }
    }

    @Test
    void todaysCoordinatorFinishesASwapFromTheReleasesSqliteFile() {
        finishesASwapIn(market.home.resolve("released.db").toString());
    }

    @Test
    void todaysCoordinatorFinishesASwapFromTheReleasesPostgresDatabase() throws IOException {
        try (var postgres = EmbeddedPostgres.start()) {
            finishesASwapIn("postgresql://postgres@127.0.0.1:" + postgres.getPort() + "/postgres");
        }
    }

    private void finishesASwapIn(String database) {
        var gate = new AgentPausePoint(AgentPausePoint.Step.LOCK);
        try (var old = coordinator(released, "--db", database).says("is ready");
                var one = market.agent(1);
                var two = market.agent(2, gate);
                gate) {
            trade.offer();
            gate.awaitArrival();
            trade.awaitLocks(LockState.LOCKED);
            old.close();

            try (var upgraded =
                    coordinator(KulaBuildUnderTest.TODAY, "--db", database).says("is ready")) {
                gate.open();
                settles();
            }
        }
    }

    @Test
    void todaysContractHasTheCodeHashThatReleasedNetworkFilesName() throws IOException {
        String example =
                Files.readString(KulaBuildUnderTest.releasedCheckout().resolve("examples/sepolia.network.json"));

        assertThat(market.network.chains().getFirst().codeHash())
                .hasToString(Json.read(example, JsonNode.class)
                        .at("/chains/0/codeHash")
                        .asText());
    }
}
