package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.agent.Agent;
import dev.kula.coordinator.Coordinator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BookAndQuoteTest extends OnLocalMarket {
    private CommandResult kula(String... arguments) {
        return CommandResult.kula(Stream.concat(Stream.of(arguments), Stream.of("--home", market.home))
                .toArray());
    }

    @Test
    @SuppressWarnings("try")
    void theBookAndAQuoteThroughARingAreSaidInWholeTokens() {
        try (Coordinator coordinator = Coordinator.start(market.settings());
                Agent first = market.agent(1);
                Agent second = market.agent(2)) {
            assertThat(kula("book").out()).contains("No offer can trade now");
            String shares = market.offer(1, "20 SHARE", "150 DAI").substring(0, 10);
            String dai = market.offer(2, "3000 DAI", "1 ETH").substring(0, 10);
            await().until(() -> kula("book", "--json").json().path("pairs").size() == 2);

            assertThat(kula("book", "share").out())
                    .contains(shares, "sells", "20 SHARE", "7.5 DAI per SHARE")
                    .doesNotContain(dai);
            assertThat(kula("quote", "--give", "0.025 ETH", "--want", "SHARE").out())
                    .contains("0.025 ETH gets 10 SHARE now", "ETH -> DAI (" + dai + ") -> SHARE (" + shares + ")")
                    .contains("kula trade --give \"0.025 ETH\" --want \"10 SHARE\"");
            assertThat(kula("quote", "--give", "DAI", "--want", "30 SHARE").out())
                    .contains("150 DAI gets 20 SHARE", "as much of 30 SHARE as the book can fill");
            assertThat(kula("quote").out()).contains("kula trade --give \"0.05 ETH\" --want \"20 SHARE\"");
            assertThat(kula("quote", "--give", "USDC", "--want", "ART#1").out())
                    .contains("Nothing in the book gives ART#1 for USDC");
        }
        kula("book", "DOGE").isRefused("no asset is called");
        kula("quote", "--give", "1 ETH", "--want", "1 DAI").isRefused("one side only");
        kula("quote", "--give", "1 ETH", "--want", "ART").isRefused("is a collection");
    }
}
