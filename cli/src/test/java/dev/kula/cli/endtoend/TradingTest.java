package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import dev.kula.agent.Agent;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.coordinator.Coordinator;
import dev.kula.coordinator.CoordinatorSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;

/** A standing market, with agents and the coordinator in this process. */
@SuppressWarnings("try")
class TradingTest extends OnLocalMarket {
    /** No step is hurried on a busy machine. A test that needs a window to end moves the chains' clocks. */
    private static final Duration WINDOW = Duration.ofMinutes(2);

    private CoordinatorSettings settings() {
        return market.settings().withAcceptWindow(WINDOW).withLockWindow(WINDOW).withReleaseWindow(WINDOW);
    }

    /** The first deadline is the accept window, the lock window and a reaction time after the proposal. */
    private Instant endOfAcceptWindow() {
        Instant first = new CoordinatorClient(market.network.coordinator())
                .swaps().getFirst().path("legs").findValues("deadline").stream()
                        .map(deadline -> Instant.ofEpochSecond(deadline.asLong()))
                        .min(Comparator.naturalOrder())
                        .orElseThrow();
        return first.minus(market.network.reactionTime()).minus(WINDOW);
    }

    private static ConditionFactory patiently() {
        return await().atMost(KulaProcess.PATIENCE);
    }

    private void awaitSwaps(String... states) {
        patiently().untilAsserted(() -> assertThat(market.swapStates()).containsExactlyInAnyOrder(states));
    }

    @Test
    @Execution(CONCURRENT)
    void aPartlyFilledOfferStaysOpenForTheRestAndNoMore() {
        try (var coordinator = Coordinator.start(settings());
                var seller = market.agent(1);
                var first = market.agent(2);
                var second = market.agent(3)) {
            market.offer(1, "100 DAI", "100 USDC");
            market.offer(2, "30 USDC", "30 DAI");
            awaitSwaps("settled");
            market.offer(3, "500 USDC", "500 DAI");
            awaitSwaps("settled", "settled");

            assertThat(market.balance(1, "DAI")).isEqualTo("999900");
            assertThat(market.balance(3, "DAI")).isEqualTo("1000070");
        }
    }

    @Test
    @Execution(CONCURRENT)
    void afterAnAbortTheOthersMatchAgainWithoutTheAbsentParty() {
        UnaryOperator<SeatEffectRunner> neverAccepts = effects -> (seat, effect) -> {};
        var accepted = new CompletableFuture<Void>();
        UnaryOperator<SeatEffectRunner> tellsOfAccepting = effects -> (seat, effect) -> {
            effects.run(seat, effect);
            if (effect instanceof SeatEffect.SendAcceptance) {
                accepted.complete(null);
            }
        };
        try (var coordinator = Coordinator.start(settings());
                var seller = market.agent(1, tellsOfAccepting);
                var absent = market.agent(2, neverAccepts);
                var other = market.agent(3)) {
            market.offer(1, "100 DAI", "100 USDC");
            market.offer(2, "100 USDC", "100 DAI");
            patiently().until(accepted::isDone);
            market.offer(3, "100 USDC", "100 DAI");
            // Not past the end: a coordinator that does not see a window close names nobody.
            market.devnet.advanceTo(endOfAcceptWindow().getEpochSecond() - 2);
            awaitSwaps("aborted", "settled");

            assertThat(market.balance(2, "DAI")).isEqualTo("1000000");
            assertThat(market.balance(3, "DAI")).isEqualTo("1000100");
        }
    }

    @Test
    @Execution(CONCURRENT)
    void anAgentThatWasDownForThePlanWaivesOnItsReturn() {
        UnaryOperator<SeatEffectRunner> stopsAfterAccepting = effects -> (seat, effect) -> {
            effects.run(seat, effect);
            throw new Agent.Halt("down");
        };
        try (var coordinator = Coordinator.start(settings());
                var seller = market.agent(1)) {
            try (var absent = market.agent(2, stopsAfterAccepting)) {
                market.offer(1, "100 DAI", "100 USDC");
                market.offer(2, "100 USDC", "100 DAI");
                patiently()
                        .until(() -> absent.stopped().isDone()
                                && market.balance(1, "DAI").equals("999900"));
                market.devnet.advanceTo(Instant.now().plus(WINDOW).getEpochSecond());
                awaitSwaps("aborting");
            }
            assertThat(market.balance(1, "DAI")).isEqualTo("999900");

            try (var back = market.agent(2)) {
                patiently().until(() -> market.balance(1, "DAI").equals("1000000"));
            }
        }
    }

    @Test
    @Execution(CONCURRENT)
    void ofTwoEqualOffersCompetingForOnePartnerNeitherStarvesEvenAcrossRestarts() {
        List<String> firstsGains = new ArrayList<>();
        for (int round = 1; round <= 4; round++) {
            try (var coordinator = Coordinator.start(settings().withRoundInterval(null));
                    var first = market.agent(1);
                    var second = market.agent(2);
                    var partner = market.agent(3)) {
                Stream.of(first, second, partner)
                        .forEach(agent -> agent.welcomed().join());
                if (round == 1) {
                    market.offer(1, "1000 DAI", "1000 USDC");
                    market.offer(2, "1000 DAI", "1000 USDC");
                }
                market.offer(3, "10 USDC", "10 DAI");
                assertThat(coordinator.runRound()).hasSize(1);
                awaitSwaps(Collections.nCopies(round, "settled").toArray(String[]::new));
                firstsGains.add(market.balance(1, "USDC"));
            }
        }

        assertThat(List.of(firstsGains.get(1), firstsGains.get(3))).containsExactly("1000010", "1000020");
    }

    @Test
    @Execution(CONCURRENT)
    void anOfferSaysWhyItWaitsAndThenWhatItGained() {
        Function<Integer, String> reason = account -> market.run(account, "offer", "list", "--json")
                .json()
                .at("/offers/0/unfilled/reason")
                .asText();
        try (var coordinator = Coordinator.start(settings());
                var seller = market.agent(1)) {
            market.offer(1, "100 DAI", "100 USDC");
            market.offer(2, "98 USDC", "100 DAI");
            patiently()
                    .until(() -> reason.apply(1).startsWith("nobody-")
                            && reason.apply(2).equals("owner-away"));

            try (var buyer = market.agent(2)) {
                patiently().until(() -> reason.apply(1).equals("short"));
                assertThat(market.run(1, "offer", "list").out()).contains("waits", "2%");

                market.offer(2, "110 USDC", "100 DAI");
                patiently()
                        .untilAsserted(() ->
                                assertThat(market.run(2, "offer", "list").out()).contains("10% over its limit"));
            }
        }
    }

    @Test
    @Execution(CONCURRENT)
    void withNoRelayerAgentsClaimForThemselves() {
        try (var coordinator = Coordinator.start(settings().withRelayer(null));
                var one = market.agent(1);
                var two = market.agent(2)) {
            market.offer(1, "ART#1", "20 SHARE");
            market.offer(2, "20 SHARE", "ART#1");
            awaitSwaps("settled");

            assertThat(market.balance(1, "SHARE")).isEqualTo("1020");
            assertThat(market.balance(2, "ART#1")).isEqualTo("1");
        }
    }

    @Test
    @Execution(CONCURRENT)
    void anOfferCancelledWhileTheCoordinatorIsDownIsNeverTraded() {
        String id;
        try (var coordinator = Coordinator.start(settings())) {
            id = market.offer(1, "100 DAI", "100 USDC");
        }
        assertThat(market.run(1, "offer", "cancel", id.substring(0, 8)).err()).contains("does not answer");
        assertThat(market.run(1, "offer", "add", "--give", "1 DAI", "--want", "1 USDC")
                        .status())
                .isEqualTo(1);

        try (var coordinator = Coordinator.start(settings());
                var agent = market.agent(1)) {
            var client = new CoordinatorClient(market.network.coordinator());
            patiently()
                    .until(() -> client.offersOf(LocalMarket.account(1).address())
                            .getFirst()
                            .path("state")
                            .asText()
                            .equals("cancelled"));
        }
        assertThat(market.run(1, "offer", "list", "--json").json().findValuesAsText("state"))
                .containsExactly("cancelled", "cancelled");
    }

    @Test
    @Execution(CONCURRENT)
    void badInputIsRefusedWithItsCause() throws IOException {
        Map<String, String> causes = Map.of(
                "0.0000001 USDC", "USDC has 6 decimals",
                "1,500 USDC", "could be 1500 or 1.500",
                "5 USDT", "no asset is called",
                "-1 USDC", "is not a number",
                "0 USDC", "more than 0",
                "USDC", "say how much",
                "2 ART#1", "only one ART#1",
                "1 ETH", "each asset once");
        causes.forEach((give, cause) ->
                market.run(1, "offer", "add", "--give", give, "--want", "1 ETH").isRefused(cause));
        market.run(1, "offer", "cancel", "0x12").isRefused("none of this wallet's offer ids");
        CommandResult.kula("inspect", "0x12", "--home", market.home).isRefused("is no id");
        CommandResult.kula("agent", "--home", market.home.resolve("empty")).isRefused("start kula devnet");

        Path misspelt = Files.writeString(
                market.home.resolve("bad.json"),
                Files.readString(market.home.resolve("network.json"))
                        .replace("\"version\" : 1", "\"version\" : \"one\""));
        CommandResult.kula("wallet", "balances", "--network", misspelt).isRefused("bad.json:2: version");
    }

    @Test
    @Execution(CONCURRENT)
    void anImportedKeystoreOpensTheSameWallet() throws IOException {
        Path password = Files.writeString(market.home.resolve("password"), "correct horse\r\n");
        Path keystore = market.home.resolve("key.json");
        Object[] importing = {
            "wallet",
            "import",
            "--mnemonic-file",
            market.phrase,
            "--account",
            4,
            "--keystore",
            keystore,
            "--password-file",
            password
        };

        assertThat(CommandResult.kula(importing).out())
                .contains(LocalMarket.account(4).address().toString());
        CommandResult.kula(importing).isRefused("exists");
        assertThat(CommandResult.kula(
                                "wallet",
                                "balances",
                                "--home",
                                market.home,
                                "--keystore",
                                keystore,
                                "--password-file",
                                password)
                        .out())
                .contains("10000 ETH", "1000000 USDC", "1 ART#4", "1000 SHARE");
    }
}
