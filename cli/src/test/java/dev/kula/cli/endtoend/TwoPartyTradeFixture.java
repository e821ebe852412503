package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.chain.EventFilter;
import dev.kula.chain.search.LockHistory;
import dev.kula.chain.search.LockSearch;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.coordinator.Coordinator;
import dev.kula.protocol.lock.LockState;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Account 1 gives 100 DAI on one chain for account 2's 100 USDC on the other. */
record TwoPartyTradeFixture(LocalMarket market) {

    List<String> offer() {
        return List.of(market.offer(1, "100 DAI", "100 USDC"), market.offer(2, "100 USDC", "100 DAI"));
    }

    /** With windows wide enough for a restart on a busy machine, and no relayer to do the agents' work. */
    Coordinator coordinator() {
        return Coordinator.start(market.settings()
                .withRelayer(null)
                .withAcceptWindow(Duration.ofSeconds(60))
                .withReleaseWindow(Duration.ofSeconds(60)));
    }

    KulaProcess process(int account, String... arguments) {
        return new KulaProcess(market.home, Map.of(), market.as(account, arguments));
    }

    List<LockHistory> locks() {
        return new LockSearch(NetworkOptions.connect(market.network))
                .find(List.of(new EventFilter.AllLocks()), lock -> true);
    }

    void awaitLocks(LockState... states) {
        await().atMost(KulaProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(250))
                .untilAsserted(
                        () -> assertThat(locks()).extracting(LockHistory::state).containsExactlyInAnyOrder(states));
    }

    void passDeadlines() {
        Instant last = locks().getLast().terms().deadline();
        market.devnet.advanceTo(last.plus(market.network.reactionTime()).getEpochSecond());
    }

    /** Each leg was locked once, and claimed. */
    void settles() {
        awaitLocks(LockState.CLAIMED, LockState.CLAIMED);
        assertThat(balances()).containsExactly("999900", "1000100", "1000100", "999900");
    }

    void leftEveryoneAsTheyWere() {
        assertThat(balances()).containsOnly("1000000");
    }

    private List<String> balances() {
        return List.of(
                market.balance(1, "DAI"),
                market.balance(1, "USDC"),
                market.balance(2, "DAI"),
                market.balance(2, "USDC"));
    }
}
