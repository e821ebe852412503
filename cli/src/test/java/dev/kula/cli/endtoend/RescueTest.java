package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import dev.kula.chain.Chain;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.EvmChain;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.chain.search.LockHistory;
import dev.kula.cli.endtoend.AgentPausePoint.Step;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Plan;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;

@SuppressWarnings("try")
class RescueTest extends OnLocalMarket {
    private static final BigInteger ETHER = BigInteger.TEN.pow(18);

    private final Random random = new Random(5);

    private static Address address(int account) {
        return LocalMarket.account(account).address();
    }

    private List<String> rescue(String... options) {
        String[] arguments =
                Stream.concat(Stream.of("rescue", "--json"), Stream.of(options)).toArray(String[]::new);
        return CommandResult.each(market.run(1, arguments).json().path("locks"), "act", "status");
    }

    private void deleteJournal() throws IOException {
        try (var files = Files.newDirectoryStream(market.home, "1.journal*")) {
            for (Path file : files) {
                Files.delete(file);
            }
        }
    }

    private void publish(int account, ChainId chain, Consumer<TransactionPublisher> acts) {
        TransactionPublisher publisher = EvmChain.connect(market.network, Clock.systemUTC()).stream()
                .filter(each -> each.config().id().equals(chain))
                .findFirst()
                .orElseThrow()
                .publisher(LocalMarket.account(account), TransactionStore.NOWHERE);
        acts.accept(publisher);
        await().atMost(KulaProcess.PATIENCE).until(() -> {
            publisher.tend();
            return publisher.isIdle();
        });
    }

    private LockTerms lock(int from, int to, ChainId chain, BigInteger wei, Secret secret) {
        Bytes32 hashlock = Plan.hashlockOf(List.of(secret.hash()));
        Instant deadline = Instant.ofEpochSecond(market.devnet.node(chain).timestamp() + 600);
        var terms = new LockTerms(
                address(from), address(to), new Amount(ChainAsset.nativeOf(chain), wei), hashlock, deadline, 0);
        publish(from, chain, publisher -> publisher.lock(terms, hashlock));
        return terms;
    }

    /** Two strangers publish the secret, on the second chain. */
    private void reveal(Secret secret) {
        LockTerms theirs = lock(5, 6, Devnet.SECOND, ETHER, secret);
        publish(6, Devnet.SECOND, publisher -> publisher.claim(List.of(theirs), List.of(secret)));
    }

    @Test
    @Execution(CONCURRENT)
    void withNoJournalAndNoCoordinatorItRecoversARefund() throws IOException {
        try (var coordinator = trade.coordinator();
                var one = market.agent(1);
                var two = market.agent(2, AgentPausePoint.never(Step.LOCK))) {
            trade.offer();
            trade.awaitLocks(LockState.LOCKED);
        }
        deleteJournal();

        assertThat(market.run(1, "rescue").out())
                .contains(
                        "refund 100 DAI",
                        "must wait until " + trade.locks().getFirst().terms().deadline());
        trade.passDeadlines();
        assertThat(rescue("--dry-run")).containsExactly("refund due");
        assertThat(market.balance(1, "DAI")).isEqualTo("999900");

        assertThat(rescue()).containsExactly("refund done");
        trade.leftEveryoneAsTheyWere();
        assertThat(rescue()).isEmpty();
    }

    @Test
    @Execution(CONCURRENT)
    void withNoJournalAndNoCoordinatorItRecoversAnUnclaimedPayment() throws IOException {
        try (var coordinator = trade.coordinator();
                var one = market.agent(1, AgentPausePoint.never(Step.CLAIM));
                var two = market.agent(2)) {
            trade.offer();
            trade.awaitLocks(LockState.CLAIMED, LockState.LOCKED);
        }
        deleteJournal();

        assertThat(rescue()).containsExactly("claim done");
        trade.settles();
    }

    @Test
    @Execution(CONCURRENT)
    void aPayoutThatFailedIsWithdrawnToAnotherAddress() {
        Secret secret = Secret.random(random);
        lock(2, 1, Devnet.FIRST, ETHER, secret);
        reveal(secret);
        // An EIP-7702 delegation to the Htlc, which takes no plain ether.
        String refusesEther =
                "0xef0100" + market.network.htlc(Devnet.FIRST).toString().substring(2);
        market.devnet.node(Devnet.FIRST).call("anvil_setCode", address(1).toString(), refusesEther);

        CommandResult refused = market.run(1, "rescue");
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.out()).containsSubsequence("claim 1 ETH", "done", "withdraw 1 ETH", "--to another address");

        assertThat(rescue("--to", address(7).toString())).containsExactly("withdraw done");
        assertThat(market.balance(7, "ETH")).isEqualTo("10001");
    }

    @Test
    @Execution(CONCURRENT)
    void anAgentWithdrawsAPayoutThatFailedUnasked() {
        // Code that takes ether only if it is given more than 262,144 gas, which is more than a payout gets.
        String needsMuchGas = "0x5a6204000010600a57fe5b00";
        String delegate = "0x" + "7".repeat(40);
        LocalNode node = market.devnet.node(Devnet.FIRST);
        node.call("anvil_setCode", delegate, needsMuchGas);
        node.call("anvil_setCode", address(1).toString(), "0xef0100" + delegate.substring(2));

        try (var coordinator = trade.coordinator();
                var one = market.agent(1);
                var two = market.agent(2)) {
            market.offer(1, "100 DAI", "1 ETH");
            market.offer(2, "1 ETH", "100 DAI");

            await().atMost(KulaProcess.PATIENCE)
                    .untilAsserted(() -> assertThat(new BigDecimal(market.balance(1, "ETH")))
                            .isGreaterThan(new BigDecimal("10000.9")));
        }
        Chain chain = NetworkOptions.connect(market.network).get(Devnet.FIRST);
        assertThat(chain.events(new EventFilter.Everything(), 0, chain.latest().number()))
                .hasAtLeastOneElementOfType(LockEvent.Withdrawn.class);
    }

    @Test
    @Execution(CONCURRENT)
    void aDamagedJournalIsNamedAndDoesNotStopIt() throws IOException {
        lock(1, 2, Devnet.FIRST, ETHER, Secret.random(random));
        trade.passDeadlines();
        Files.writeString(market.home.resolve("1.journal"), "not a database");

        CommandResult run = market.run(1, "rescue");

        assertThat(run.err()).contains("1.journal", "going by the chains alone");
        assertThat(run.out()).containsSubsequence("refund 1 ETH", "done");
    }

    @Test
    @Execution(CONCURRENT)
    void dustIsClaimedOnlySoFarAndNeverInPlaceOfARealPayment() {
        Secret secret = Secret.random(random);
        List<LockTerms> dust = IntStream.rangeClosed(1, 10)
                .mapToObj(wei -> lock(2, 1, Devnet.FIRST, BigInteger.valueOf(wei), secret))
                .toList();
        lock(3, 1, Devnet.FIRST, ETHER, secret);
        reveal(secret);

        assertThat(rescue("--dry-run", "--lock", dust.getFirst().id().toString()))
                .filteredOn("claim skipped"::equals)
                .hasSize(2);
        assertThat(rescue(
                        "--dry-run",
                        "--lock",
                        Devnet.FIRST + "/" + dust.getFirst().id()))
                .filteredOn("claim skipped"::equals)
                .hasSize(2);
        assertThat(rescue(
                        "--dry-run",
                        "--lock",
                        Devnet.SECOND + "/" + dust.getFirst().id()))
                .as("the same id on another chain is another lock")
                .filteredOn("claim skipped"::equals)
                .hasSize(3);
        assertThat(rescue()).filteredOn("claim done"::equals).hasSize(8);
        assertThat(trade.locks())
                .filteredOn(lock -> lock.state() == LockState.LOCKED)
                .extracting(LockHistory::terms)
                .containsExactlyInAnyOrderElementsOf(dust.subList(0, 3));
    }

    @Test
    @Execution(CONCURRENT)
    void aSilentChainDoesNotKeepItFromTheOther() {
        lock(1, 2, Devnet.SECOND, ETHER, Secret.random(random));
        trade.passDeadlines();
        market.devnet.node(Devnet.FIRST).close();

        CommandResult run = market.run(1, "rescue");

        assertThat(run.out()).containsSubsequence("refund 1 ETH2", "done");
        assertThat(run.err()).contains("eip155:31337 are unknown");
        assertThat(run.status()).isEqualTo(1);
    }

    @Test
    @Execution(CONCURRENT)
    void toldToWaitItStaysUntilEveryLockIsClosed() {
        lock(1, 2, Devnet.FIRST, ETHER, Secret.random(random));
        try (var rescue = trade.process(1, "rescue", "--wait", "--json")) {
            rescue.says("must wait until");
            trade.passDeadlines();

            assertThat(CommandResult.each(rescue.succeeds().json().path("locks"), "act", "status"))
                    .containsExactly("refund done");
        }
        market.run(1, "rescue", "--wait", "--dry-run").isRefused("keep one");
        market.run(1, "rescue", "--to", Address.ZERO.toString()).isRefused("name a wallet");
        market.run(1, "watch", "0x12").isRefused("ADDRESS");
    }

    @Test
    @Execution(CONCURRENT)
    void aWatchtowerClaimsAndRefundsForOthersAtItsOwnExpense() {
        lock(3, 2, Devnet.SECOND, ETHER, Secret.random(random));
        try (var tower =
                trade.process(9, "watch", address(1).toString(), address(3).toString())) {
            tower.says("must wait until");
            Secret secret = Secret.random(random);
            lock(2, 1, Devnet.FIRST, ETHER, secret);
            tower.says("waits for a claim");
            reveal(secret);
            trade.awaitLocks(LockState.CLAIMED, LockState.CLAIMED, LockState.LOCKED);
            assertThat(market.balance(1, "ETH")).isEqualTo("10001");

            trade.passDeadlines();
            trade.awaitLocks(LockState.CLAIMED, LockState.CLAIMED, LockState.REFUNDED);
        }
    }
}
