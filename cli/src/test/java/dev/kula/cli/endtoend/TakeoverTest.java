package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.protocol.lock.LockState;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Two coordinator processes on one real PostgreSQL, behind one address. */
@SuppressWarnings("try")
class TakeoverTest extends OnLocalMarket {
    private KulaProcess coordinator(EmbeddedPostgres postgres, int port) {
        return new KulaProcess(
                market.home,
                Map.of("KULA_DB", "postgresql://postgres:hidden@127.0.0.1:" + postgres.getPort() + "/postgres"),
                List.of(
                        "coordinator",
                        "--home",
                        market.home.toString(),
                        "--port",
                        "" + port,
                        "--round-interval",
                        "100ms",
                        "--accept-window",
                        "60s"));
    }

    @Test
    void aSwapSettlesThoughTheCoordinatorThatRunsItIsKilledWithOneLegLocked() throws IOException {
        List<Integer> ports = List.of(KulaProcess.freePort(), KulaProcess.freePort());
        var gate = new AgentPausePoint(AgentPausePoint.Step.LOCK);
        try (var postgres = EmbeddedPostgres.start();
                var first = coordinator(postgres, ports.get(0));
                var second = coordinator(postgres, ports.get(1));
                var balancer = new RoundRobinProxy(market.network.coordinator().getPort(), ports)) {
            Stream.of(first, second).forEach(process -> process.says("is ready"));
            Map<Boolean, KulaProcess> byPrimary = Stream.of(first, second)
                    .collect(Collectors.toMap(
                            process -> process.err().contains("is now the primary"), process -> process));
            try (var one = market.agent(1);
                    var two = market.agent(2, gate);
                    gate) {
                trade.offer();
                gate.awaitArrival();
                trade.awaitLocks(LockState.LOCKED);

                byPrimary.get(true).close();
                gate.open();

                byPrimary.get(false).says("is now the primary");
                trade.settles();
                await().atMost(KulaProcess.PATIENCE)
                        .untilAsserted(() -> assertThat(market.swapStates()).containsExactly("settled"));
                assertThat(first.err() + first.out() + second.err() + second.out())
                        .doesNotContain("hidden", "Unknown keyword");
            }
        }
    }
}
