package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.MarketDescription;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.OfferCancellation;
import dev.kula.protocol.offer.SignedOffer;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OperatingTest extends OnDevnet {
    private Answer awaitIllness() {
        return await().until(() -> send("GET", "/health", ""), answer -> answer.status() != 200);
    }

    @Test
    void metricsAndLogsFollowASwap() {
        ScriptedOwner ann = new ScriptedOwner(wallet(x)).connect(coordinator);
        ScriptedOwner bob = new ScriptedOwner(wallet(y)).connect(coordinator);
        place(offer(x, 10, y).by(ann.signer));
        place(offer(y, 10, x).by(bob.signer));
        send("GET", "/nowhere", "");
        Bytes32 swap = coordinator.runRound().getFirst();

        assertThat(get("/rounds").path("items")).hasSize(1);
        assertThat(get("/swaps").path("items")).hasSize(1);
        assertThat(metrics())
                .contains(
                        "kula_offers{state=\"open\"} 2.0",
                        "kula_swaps{state=\"accepting\"} 1.0",
                        "kula_swaps{state=\"settled\"} 0.0",
                        "kula_round_seconds_count 1",
                        "kula_agents_connected 2.0",
                        "kula_refusals_total{type=\"not-found\"} 1.0",
                        "kula_refusals_total{type=\"busy\"} 0.0")
                .containsPattern("kula_chain_head_age_seconds\\{chain=\"eip155:31338\"} \\d");

        PrintStream before = System.err;
        var log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
        try {
            devnet.advanceTo(chainTime().plusSeconds(20).getEpochSecond());
            await().until(() -> log.toString(StandardCharsets.UTF_8).contains("swap " + swap + ": abort"));
        } finally {
            System.setErr(before);
        }
        assertThat(metrics()).contains("kula_swaps{state=\"accepting\"} 0.0");
    }

    @Test
    void healthNamesAChainThatStopsAnswering(@TempDir Path folder) {
        try (Devnet doomed = Devnet.start()) {
            restart(CoordinatorSettings.of(doomed.network(), folder.resolve("doomed.db")));
            assertThat(send("GET", "/health", "").status()).isEqualTo(200);
        }

        awaitIllness().assertProblem(503, "unavailable", "following eip155:3133");
    }

    @Test
    void healthFailsOnceAChainHasRestartedUnderIt(@TempDir Path folder) {
        NetworkConfig first;
        try (Devnet earlier = Devnet.start()) {
            first = earlier.network().withChains(chain -> chain.withPollMillis(25));
            restart(CoordinatorSettings.of(first, folder.resolve("stale.db")));
            // Two runs that start in the same second have the same first block.
            long started = Instant.now().getEpochSecond();
            await().until(() -> Instant.now().getEpochSecond() > started);
        }
        List<Integer> ports = first.chains().stream()
                .map(chain -> chain.rpc().getFirst().getPort())
                .toList();

        try (Devnet later = Devnet.start(DevnetOptions.DEFAULT.withPorts(ports.getFirst(), ports.getLast()))) {
            assertThat(later.network().htlc(Devnet.FIRST)).isEqualTo(first.htlc(Devnet.FIRST));
            await().untilAsserted(() -> send("GET", "/health", "").assertProblem(503, "unavailable", "started afresh"));
        }
    }

    @Test
    void theMarketIsDescribedWithoutItsNodes() {
        JsonNode description = get("/network");

        assertThat(Json.read(description, MarketDescription.class)).isEqualTo(MarketDescription.of(network));
        assertThat(description.toString()).doesNotContain("127.0.0.1", "rpc");
    }

    @Test
    void aPrunedOfferIsGoneAndCannotBePostedAgain() {
        restart(settings.withPruneAfter(Duration.ofMinutes(1)));
        Signer owner = wallet(x);
        SignedOffer signed = offer(x, 10, y).by(owner);
        String path = "/api/v1/offers/" + place(signed);
        send("DELETE", path, Json.write(OfferCancellation.of(signed.offer().id(), owner)));
        Bytes32 open = place(offer(x, 10, y).by(owner));

        await().pollInterval(Duration.ofMillis(500)).until(() -> {
            devnet.advanceTo(chainTime().plusSeconds(61).getEpochSecond());
            return send("GET", path, "").status() == 404;
        });

        post(signed).assertProblem(422, "expired", "closed and pruned");
        assertThat(get("/offers").findValuesAsText("id")).containsExactly(open.toString());
    }

    @Test
    void healthFailsWithTheDatabaseAndMetricsGoOn() throws SQLException {
        try (Connection other = DriverManager.getConnection("jdbc:sqlite:" + settings.database());
                Statement statement = other.createStatement()) {
            statement.execute("DROP TABLE cursors");
            statement.execute("ALTER TABLE swaps RENAME TO lost");
        }

        awaitIllness().assertProblem(503, "unavailable", "database");
        assertThat(metrics()).contains("kula_swaps{state=\"settled\"} NaN", "kula_agents_connected 0.0");
    }

    @Test
    void aStopAmidPostsLosesNoAcknowledgedOffer() {
        Signer owner = wallet(x);
        List<String> acknowledged = new CopyOnWriteArrayList<>();
        CompletableFuture<Void> posting = CompletableFuture.runAsync(() -> {
            Answer answer = post(offer(x, 1, y).by(owner));
            for (; answer.status() == 201; answer = post(offer(x, 1, y).by(owner))) {
                acknowledged.add(answer.body().path("id").asText());
            }
        });
        await().until(() -> acknowledged.size() >= 10);

        coordinator.close();
        await().until(posting::isDone);
        restart(settings);

        assertThat(get("/offers?limit=1000").findValuesAsText("id")).containsAll(acknowledged);
    }
}
