package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.lock.LockState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;

/** Account 1 holds a million each of DAI and USDC. */
@SuppressWarnings("try")
@Execution(CONCURRENT)
class RebalanceTest extends OnLocalMarket {
    private CommandResult rebalance(int daiPercent, String prices, String... more) throws IOException {
        Path targets = Files.writeString(
                market.home.resolve("targets.csv"), "asset,weight\nDAI," + daiPercent + "\nUSDC," + (100 - daiPercent));
        Path priceFile = Files.writeString(market.home.resolve("prices.csv"), "asset,price\n" + prices);
        return market.run(
                1,
                Stream.concat(
                                Stream.of(
                                        "rebalance",
                                        "--json",
                                        "--targets",
                                        targets.toString(),
                                        "--prices",
                                        priceFile.toString()),
                                Stream.of(more))
                        .toArray(String[]::new));
    }

    private List<String> states() {
        return CommandResult.each(
                market.run(1, "offer", "list", "--json").json().path("offers"), "state");
    }

    @Test
    void aLaterRunReplacesTheOfferAndNothingElseDoes() throws IOException {
        String par = "DAI,1\nUSDC,1";
        try (var coordinator = trade.coordinator()) {
            market.offer(1, "1 SHARE", "1 DAI");
            JsonNode first = rebalance(40, par).json();
            assertThat(first.at("/offer/give/0/max").asText()).isEqualTo("200000" + "0".repeat(18));

            assertThat(rebalance(30, par, "--dry-run").json().has("id")).isFalse();
            rebalance(30, "DAI,1").isRefused("prices.csv has no price for USDC");
            assertThat(states()).containsExactly("open", "open");

            assertThat(rebalance(30, par).json().at("/replaced/0")).isEqualTo(first.path("id"));
            assertThat(states()).containsExactly("open", "cancelled", "open");

            assertThat(rebalance(50, par).json().path("offer").isNull()).isTrue();
            assertThat(states()).containsExactly("open", "cancelled", "cancelled");
        }
    }

    @Test
    void inMidSwapItSignsNothing() throws IOException {
        var gate = new AgentPausePoint(AgentPausePoint.Step.LOCK);
        try (var coordinator = trade.coordinator();
                var one = market.agent(1);
                var two = market.agent(2, gate);
                gate) {
            trade.offer();
            trade.awaitLocks(LockState.LOCKED);

            CommandResult run = rebalance(50, "DAI,1\nUSDC,1");

            assertThat(run.status()).isEqualTo(1);
            assertThat(run.err()).contains("a swap of these assets is under way");
            assertThat(states()).containsExactly("settling");
        }
    }
}
