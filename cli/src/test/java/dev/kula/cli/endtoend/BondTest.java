package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import dev.kula.agent.Agent;
import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.coordinator.Coordinator;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.BondRequirement;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;

class BondTest extends OnLocalMarket {
    private Coordinator coordinator() {
        ChainAsset dai = market.network.catalog().resolve("DAI");
        return Coordinator.start(market.settings()
                .withBond(new BondRequirement(dai, new BigDecimal("0.1"), BigDecimal.ONE, Duration.ofDays(7))));
    }

    private List<String> shown(int account) {
        return CommandResult.each(
                market.run(account, "bond", "show", "--json").json().path("bonds"), "tokens", "state", "standing");
    }

    @Test
    @Execution(CONCURRENT)
    @SuppressWarnings("try")
    void bondedOwnersTradeAndTakeTheirBondsBackAtTheDeadline() {
        try (Coordinator coordinator = coordinator()) {
            market.run(1, "bond", "post", "1 ETH", "--for", "30d").isRefused("would not count", "in DAI of 10%");
            market.run(1, "bond", "post", "10 DAI", "--for", "7d").isRefused("outlast the swap by 7d");
            market.run(1, "bond", "post", "10 DAI", "--for", "3000d").isRefused("366d");
            market.run(1, "bond", "post", "ART#1", "--for", "30d").isRefused("ether or an ERC-20");
            market.run(1, "bond", "post", "10 DAI", "--for", "30d", "--json").json();
            market.run(2, "bond", "post", "10", "DAI", "--for", "8d", "--json").json();
            trade.offer();
            try (Agent first = market.agent(1);
                    Agent second = market.agent(2)) {
                await().atMost(KulaProcess.PATIENCE)
                        .until(() -> market.swapStates().equals(List.of("settled")));
            }
            assertThat(shown(1)).containsExactly("10 locked counts");
            market.devnet.advanceTo(Instant.now().plus(Duration.ofDays(9)).getEpochSecond());
            assertThat(shown(2)).containsExactly("10 due ends-too-soon");
        }

        assertThat(market.run(1, "bond", "refund").out()).contains("10 DAI", "locked");
        assertThat(market.run(2, "bond", "refund").out()).contains("10 DAI", "taken back");
        assertThat(market.balance(1, "DAI")).isEqualTo("999890");
        assertThat(market.balance(2, "DAI")).isEqualTo("1000100");
        assertThat(shown(2)).isEmpty();
    }

    @Test
    @Execution(CONCURRENT)
    @SuppressWarnings("try")
    void aBondTakesNothingThatASwapNeeds() {
        UnaryOperator<SeatEffectRunner> stopsBeforeItLocks = effects -> (seat, effect) -> {
            if (effect instanceof SeatEffect.Lock) {
                throw new Agent.Halt("stopped");
            }
            effects.run(seat, effect);
        };
        try (Coordinator coordinator = trade.coordinator();
                Agent first = market.agent(1, stopsBeforeItLocks);
                Agent second = market.agent(2)) {
            trade.offer();
            await().atMost(KulaProcess.PATIENCE).until(() -> first.stopped().isDone());
            assertThat(market.run(2, "bond", "post", "1 DAI", "--for", "1d").err())
                    .contains("stop it first");
        }

        CommandResult tooMuch = market.run(1, "bond", "post", "999901 DAI", "--for", "1d");
        assertThat(tooMuch.status()).isEqualTo(1);
        assertThat(tooMuch.err()).contains("must keep 100 DAI");
        assertThat(market.run(1, "bond", "post", "9999.5 ETH", "--for", "1d").err())
                .contains("must keep 1 ETH");
        market.run(1, "bond", "post", "999900 DAI", "--for", "1d", "--json").json();
        assertThat(market.balance(1, "DAI")).isEqualTo("100");
    }
}
