package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.rescue.RestoredJournalRecovery;
import dev.kula.chain.Chains;
import dev.kula.chain.JointLockTrial;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.EvmChain;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.devnet.LocalNode;
import dev.kula.devnet.SampleAssets;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.Bond;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.network.JointContract;
import dev.kula.protocol.swap.Plan;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.web3j.utils.Numeric;

/** Joint locks, direct swaps and bonds, from the chains alone. The tests share a devnet, and each has new wallets. */
class JointRescueAndInspectTest {
    private static final Random RANDOM = new Random(14);
    private static final BigInteger ETHER = BigInteger.TEN.pow(18);
    private static final int RELAYER = 0;

    @TempDir
    static Path home;

    static LocalMarket market;
    static LocalNode node;
    static EvmChain chain;
    static ChainAsset dai;
    static int nextAccount = 20;

    private final int alice = newAccount();
    private final int bob = newAccount();
    private final int carol = newAccount();
    private final Secret secret = Secret.random(RANDOM);
    private final Bytes32 hashlock = Plan.hashlockOf(List.of(secret.hash()));
    private final Bytes32 swap = Bytes32.random(RANDOM);
    private final Instant deadline = Instant.ofEpochSecond(node.timestamp() + 600);

    @BeforeAll
    static void open() throws IOException {
        market = new LocalMarket(home, DevnetOptions.DEFAULT.withJointLocks(true), SampleAssets::install);
        node = market.devnet.node(Devnet.FIRST);
        chain = EvmChain.connectToRead(market.network, Clock.systemUTC()).getFirst();
        dai = market.network.catalog().resolve("DAI");
    }

    @AfterAll
    static void close() {
        market.close();
    }

    private static int newAccount() {
        node.fund(address(nextAccount), ETHER.multiply(BigInteger.TEN));
        return nextAccount++;
    }

    private static Address address(int account) {
        return LocalMarket.account(account).address();
    }

    private static void publish(int account, Consumer<TransactionPublisher> acts) {
        TransactionPublisher publisher = chain.publisher(LocalMarket.account(account), TransactionStore.NOWHERE);
        acts.accept(publisher);
        await().pollInterval(Duration.ofMillis(10)).atMost(KulaProcess.PATIENCE).until(() -> {
            publisher.tend();
            return publisher.isIdle();
        });
    }

    private static Amount dai(int tokens) {
        return new Amount(dai, ETHER.multiply(BigInteger.valueOf(tokens)));
    }

    /** A stranger locks legs of 100, 200 and more DAI along a path of accounts. */
    private JointLock lockAlong(Bytes32 under, int... path) {
        boolean isDirect = under.equals(Bytes32.ZERO);
        List<JointLock.Transfer> transfers = IntStream.range(0, path.length - 1)
                .mapToObj(leg ->
                        new JointLock.Transfer(address(path[leg]), address(path[leg + 1]), dai(100 * (leg + 1)), leg))
                .toList();
        return lock(under, transfers, isDirect ? List.of() : List.of(address(path[path.length - 1])));
    }

    private JointLock lock(Bytes32 under, List<JointLock.Transfer> transfers, List<Address> crossing) {
        Address contract = market.network.jointContract(Devnet.FIRST).orElseThrow();
        var lock = new JointLock(
                contract, swap, transfers, under, deadline, crossing.isEmpty() ? Instant.EPOCH : deadline, crossing);
        transfers.forEach(leg -> market.devnet.mint(leg.sender(), leg.amount()));
        transfers.stream()
                .map(leg -> Map.entry(leg.sender(), leg.amount().asset()))
                .distinct()
                .forEach(each -> market.devnet.approveJoint(each.getKey(), each.getValue()));
        SignedJointLock signed = SignedJointLock.ifComplete(
                        lock,
                        Stream.of(alice, bob, carol)
                                .map(each -> LockSignature.of(lock, LocalMarket.account(each)))
                                .toList())
                .orElseThrow();
        publish(RELAYER, relayer -> relayer.lock(signed, ((JointLockTrial.Passed) chain.tryLock(signed)).gas()));
        return lock;
    }

    /** Strangers publish the secret with a lock of the Htlc, under the same swap id. */
    private void reveal(int leg) {
        var theirs = new LockTerms(
                address(5), address(6), new Amount(ChainAsset.nativeOf(Devnet.FIRST), ETHER), hashlock, deadline, leg);
        publish(5, publisher -> publisher.lock(theirs, swap));
        publish(6, publisher -> publisher.claim(List.of(theirs), List.of(secret)));
    }

    private Bond bond(int account, int number) {
        Bond bond = Bond.of(address(account), new Amount(ChainAsset.nativeOf(Devnet.FIRST), ETHER), deadline, number);
        publish(account, publisher -> publisher.lock(bond.lock(), market.network.market()));
        return bond;
    }

    private static List<String> rescue(int account, String... options) {
        String[] arguments =
                Stream.concat(Stream.of("rescue", "--json"), Stream.of(options)).toArray(String[]::new);
        return CommandResult.each(market.run(account, arguments).json().path("locks"), "leg", "act", "status");
    }

    private static JsonNode inspect(Object id) {
        return CommandResult.kula("inspect", id, "--home", home, "--json")
                .json()
                .path("swaps");
    }

    @Test
    void aRescuerClaimsOnlyItsOwnLegAndTheOthersAreWithdrawnLater() {
        lockAlong(hashlock, alice, bob, carol);
        assertThat(rescue(bob)).containsExactlyInAnyOrder("0 claim waiting", "1 refund waiting");
        reveal(2);

        assertThat(rescue(carol)).containsExactly("1 claim done");
        assertThat(List.of(market.balance(bob, "DAI"), market.balance(carol, "DAI")))
                .containsExactly("0", "200");
        assertThat(CommandResult.each(inspect(address(alice)).at("/0/legs"), "leg", "joint", "state", "owed"))
                .containsExactly("0 true claimed true", "1 true claimed false", "2 false claimed false");

        assertThat(rescue(alice)).isEmpty();
        assertThat(rescue(bob, "--to", address(alice).toString())).containsExactly("0 withdraw done");
        assertThat(market.balance(alice, "DAI")).isEqualTo("100");
    }

    @Test
    void aWatchtowerRefundsAndPushesForOthersToTheirOwnAddresses() {
        JointLock closed = lockAlong(hashlock, alice, bob, carol);
        publish(carol, publisher -> publisher.claim(closed.legs().subList(1, 2), List.of(secret)));
        lockAlong(Bytes32.random(RANDOM), alice, bob, carol);
        market.devnet.advanceTo(deadline.getEpochSecond());

        try (var tower = new TwoPartyTradeFixture(market)
                .process(9, "watch", address(alice).toString(), address(bob).toString())) {
            tower.says("done, to " + address(bob));
            await().atMost(KulaProcess.PATIENCE)
                    .untilAsserted(() -> assertThat(List.of(market.balance(alice, "DAI"), market.balance(bob, "DAI")))
                            .containsExactly("100", "300"));
        }
    }

    @Test
    void eachJunkLegOfOneLockUsesTheQuotaUntilTheRecipientsOwnLegMakesTheSwapLive() {
        var junk = new Amount(market.devnet.deployErc20(Devnet.FIRST, "JUNK", 0), BigInteger.ONE);
        List<JointLock.Transfer> dust = IntStream.range(2, 14)
                .mapToObj(leg -> new JointLock.Transfer(address(alice), address(bob), junk, leg))
                .toList();
        lock(hashlock, dust, List.of(address(bob)));
        reveal(0);
        assertThat(rescue(bob, "--dry-run"))
                .filteredOn(line -> line.endsWith("claim skipped"))
                .hasSize(4);

        var payment = new JointLock.Transfer(address(alice), address(bob), junk, 14);
        var own = new JointLock.Transfer(address(bob), address(carol), junk, 15);
        lock(hashlock, List.of(payment, own), List.of(address(bob), address(carol)));
        assertThat(rescue(bob, "--dry-run"))
                .filteredOn(line -> line.endsWith("claim due"))
                .hasSize(13)
                .startsWith("14 claim due");
    }

    @Test
    void legsThatOthersCanTakeBackGoAfterAPaymentAndAreFewADay() {
        lockAlong(hashlock, carol, bob);
        lock(hashlock, legsToBob(dai(1000), 1), List.of(address(alice)));
        reveal(0);

        assertThat(rescue(bob, "--dry-run"))
                .filteredOn(line -> line.endsWith("claim due"))
                .hasSize(8)
                .startsWith("0 claim due");
    }

    @Test
    void junkThatIsOwedDoesNotHideAnOlderPayout() {
        JointLock real = lockAlong(hashlock, alice, bob, carol);
        publish(carol, publisher -> publisher.claim(real.legs().subList(1, 2), List.of(secret)));
        var junk = new Amount(market.devnet.deployErc20(Devnet.FIRST, "JUNK", 0), BigInteger.ONE);
        for (int first : List.of(100, 200)) {
            JointLock dust = lock(hashlock, legsToBob(junk, first), List.of(address(bob)));
            publish(alice, publisher -> publisher.claim(dust.legs().subList(0, 1), List.of(secret)));
        }
        // This is too little for junk, so no withdrawal of it keeps the command running.
        node.call("anvil_setBalance", address(bob).toString(), Numeric.encodeQuantity(ETHER.shiftRight(2)));
        node.mine();

        assertThat(rescue(bob)).contains("0 withdraw done");
        assertThat(market.balance(bob, "DAI")).isEqualTo("100");
    }

    private List<JointLock.Transfer> legsToBob(Amount each, int firstNumber) {
        return IntStream.range(firstNumber, firstNumber + JointLock.MOST_LEGS)
                .mapToObj(leg -> new JointLock.Transfer(address(alice), address(bob), each, leg))
                .toList();
    }

    @Test
    void aDirectSwapIsShownWholeAndAloneAndNeedsNoRescue() {
        JointLock direct = lockAlong(Bytes32.ZERO, alice, bob, carol, alice);
        lockAlong(Bytes32.ZERO, bob, carol, bob);

        JsonNode found = inspect(address(alice));

        assertThat(found).hasSize(1);
        String transaction = found.at("/0/legs/0/lockTx").asText();
        assertThat(CommandResult.each(found.at("/0/legs"), "direct", "state", "closeTx"))
                .hasSize(3)
                .containsOnly("true claimed " + transaction);
        for (String id :
                List.of(transaction, direct.id().toString(), direct.id().brief())) {
            assertThat(inspect(id)).isEqualTo(found);
        }
        assertThat(inspect(swap)).hasSize(2);
        assertThat(CommandResult.kula("inspect", transaction, "--home", home).out())
                .contains("a direct swap", "300 DAI", "settled in");
        assertThat(CommandResult.kula("inspect", Bytes32.ZERO, "--home", home).err())
                .contains("no lock");
        assertThat(rescue(alice, "--wait")).isEmpty();
    }

    @Test
    void nothingWaitsForABondButOneThatIsDueIsRefunded() {
        Bond first = bond(alice, 0);
        bond(alice, 1);
        assertThat(inspect(first.lock().id()).at("/0/legs")).hasSize(1);
        assertThat(inspect(address(alice))).hasSize(2);

        assertThat(rescue(alice, "--wait")).containsExactlyInAnyOrder("0 refund waiting", "1 refund waiting");
        market.devnet.advanceTo(deadline.getEpochSecond());
        assertThat(rescue(alice, "--wait")).containsExactlyInAnyOrder("0 refund done", "1 refund done");
    }

    @Test
    void aRestoredAgentSearchesForAsLongAsAForgottenSignatureCanBeUsed() throws IOException {
        bond(alice, 0);
        Journal.open(market.journal(alice), address(alice), market.network.market())
                .close();
        Files.delete(Path.of(market.journal(alice) + ".seal"));
        var now = new AtomicReference<>(Instant.now());
        Duration reaction = market.network.reactionTime();

        try (Journal journal = Journal.open(market.journal(alice), address(alice), market.network.market())) {
            var recovery = new RestoredJournalRecovery(
                    address(alice), market.network, journal.seats(), new Chains(List.of(chain)), Map.of(), now::get);
            Consumer<Duration> pollAfter = time -> {
                now.updateAndGet(before -> before.plus(time));
                assertThat(recovery.poll()).isFalse();
            };
            pollAfter.accept(Duration.ZERO);
            pollAfter.accept(reaction.multipliedBy(2).minusSeconds(1));
            assertThat(recovery.isDone()).isFalse();

            JointLock late = lockAlong(hashlock, alice, bob);
            assertThat(recovery.poll()).isTrue();

            publish(bob, publisher -> publisher.claim(late.legs(), List.of(secret)));
            pollAfter.accept(Duration.ZERO);
            pollAfter.accept(reaction.multipliedBy(2));
            assertThat(recovery.isDone()).isTrue();
        }
    }

    @Test
    void doctorChecksTheJointContract(@TempDir Path other) {
        Function<JointContract, List<String>> checksWith = joint -> {
            NetworkFile.write(
                    other.resolve("network.json"),
                    market.network.only(chain.config().withJoint(joint)));
            JsonNode checks = Json.read(
                            CommandResult.kula("doctor", "--home", other, "--json")
                                    .out(),
                            JsonNode.class)
                    .path("checks");
            return CommandResult.each(checks, "check", "status");
        };
        JointContract real = Objects.requireNonNull(chain.config().joint());

        assertThat(checksWith.apply(real)).contains("contract ok", "joint ok", "history ok");
        assertThat(checksWith.apply(new JointContract(dai.contract(), real.codeHash(), 0)))
                .contains("contract ok", "joint failed");
        assertThat(checksWith.apply(new JointContract(real.address(), real.codeHash(), 1_000_000)))
                .contains("history failed");
    }
}
