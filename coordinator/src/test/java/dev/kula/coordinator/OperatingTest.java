package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.devnet.Devnet;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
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
