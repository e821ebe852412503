package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.cli.Kula;
import dev.kula.devnet.Devnet;
import dev.kula.formats.network.NetworkFile;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class InspectWatchTest extends OnLocalMarket {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    @SuppressWarnings("try") // The coordinator and the agents need only run.
    void itWaitsForASwapThroughOutagesAndEndsOnceTheSwapHasSettled() {
        var up = new AtomicBoolean();
        var refused = new AtomicInteger();
        try (var tap =
                new NodeRequestInterceptor(market.devnet.node(Devnet.FIRST).rpc(), request -> {
                    boolean passes = up.get();
                    refused.addAndGet(passes ? 0 : 1);
                    return passes;
                })) {
            FutureTask<Integer> watching = watchThrough(tap);
            try (var coordinator = trade.coordinator();
                    var first = market.agent(1);
                    var second = market.agent(2)) {
                says("warning: no node of eip155:31337 answers");
                up.set(true);
                says("Waiting for a lock.");
                refused.set(0);
                up.set(false);
                await().atMost(KulaProcess.PATIENCE).until(() -> refused.get() > 1);
                trade.offer();
                up.set(true);
                assertThat(watching).succeedsWithin(KulaProcess.PATIENCE).isEqualTo(0);
            } finally {
                watching.cancel(true);
            }
        }

        assertThat(err.toString().lines())
                .filteredOn(line -> line.endsWith("; still watching"))
                .hasSize(2);
        assertThat(err.toString().lines())
                .filteredOn("The chains answer again."::equals)
                .hasSize(2);
        assertThat(out.toString().lines())
                .filteredOn(line -> line.contains("claimed in"))
                .hasSize(2);
    }

    private FutureTask<Integer> watchThrough(NodeRequestInterceptor tap) {
        Path network = market.home.resolve("tapped.json");
        NetworkFile.write(
                network,
                market.network.withChains(
                        chain -> chain.id().equals(Devnet.FIRST) ? chain.withRpc(List.of(tap.address())) : chain));
        String[] command = {
            "inspect", "--watch", LocalMarket.account(1).address().toString(), "--network", network.toString()
        };
        var watching = new FutureTask<>(() -> Kula.run(new PrintWriter(out), new PrintWriter(err), command));
        Thread.ofPlatform().daemon().start(watching);
        return watching;
    }

    private void says(String text) {
        await().atMost(KulaProcess.PATIENCE).until(() -> err.toString().contains(text));
    }
}
