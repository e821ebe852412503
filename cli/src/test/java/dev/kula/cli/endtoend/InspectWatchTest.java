package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.cli.Kula;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class InspectWatchTest extends OnLocalMarket {
    @Test
    @SuppressWarnings("try") // The coordinator and the agents need only run.
    void itWaitsForASwapAndEndsOnceTheSwapHasSettled() {
        var out = new StringWriter();
        var err = new StringWriter();
        String[] command = {
            "inspect", "--watch", LocalMarket.account(1).address().toString(), "--home", market.home.toString()
        };
        var watching = new FutureTask<>(() -> Kula.run(new PrintWriter(out), new PrintWriter(err), command));
        Thread.ofPlatform().daemon().start(watching);
        await().atMost(KulaProcess.PATIENCE).until(() -> err.toString().contains("Waiting for a lock."));

        try (var coordinator = trade.coordinator();
                var first = market.agent(1);
                var second = market.agent(2)) {
            trade.offer();
            assertThat(watching).succeedsWithin(KulaProcess.PATIENCE).isEqualTo(0);
        } finally {
            watching.cancel(true);
        }

        assertThat(out.toString().lines().filter(line -> line.contains("claimed in")))
                .hasSize(2);
    }
}
