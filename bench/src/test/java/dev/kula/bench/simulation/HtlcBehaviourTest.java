package dev.kula.bench.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.chain.Chain;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.EvmChain;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.swap.Plan;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One suite for the simulated chain and for the real contract on anvil, so that the model cannot drift. */
class HtlcBehaviourTest {
    private static final Signer SENDER = SwapScenario.KEYS.get(0);
    private static final Signer RECIPIENT = SwapScenario.KEYS.get(1);
    private static final Random RANDOM = new Random(1);
    private static Devnet devnet;
    private static ChainAsset token;

    enum Where {
        SIMULATED,
        ANVIL
    }

    private final List<Secret> secrets = List.of(Secret.random(RANDOM), Secret.random(RANDOM));
    private Chain chain;
    private Function<Signer, TransactionPublisher> publisherOf;
    private Consumer<Instant> mine;
    private LockTerms terms;
    private BigInteger sendersStart;
    private BigInteger recipientsStart;

    @BeforeAll
    static void start() {
        // No block comes unasked, so each transaction is mined at exactly the second that a test names.
        devnet = Devnet.start(DevnetOptions.DEFAULT.withBlockTime(Duration.ofHours(1)));
        token = devnet.deployErc20(Devnet.FIRST, "T", 0);
        for (Signer party : List.of(SENDER, RECIPIENT)) {
            devnet.mint(
                    party.address(),
                    new Amount(token, HtlcModel.ENDOWMENT),
                    new Amount(ChainAsset.nativeOf(Devnet.FIRST), HtlcModel.ENDOWMENT));
        }
    }

    @AfterAll
    static void stop() {
        devnet.close();
    }

    private void on(Where where) {
        if (where == Where.ANVIL) {
            EvmChain real =
                    EvmChain.connect(devnet.network(), Clock.systemUTC()).getFirst();
            chain = real;
            publisherOf = signer -> real.publisher(signer, TransactionStore.NOWHERE);
            mine = time -> devnet.node(Devnet.FIRST).advanceTo(time.getEpochSecond());
        } else {
            var simulated = new SimulatedChain(
                    devnet.network().chains().getFirst(), new HtlcModel(), SwapScenario.START, Map.of());
            var node = new SimulatedNode(simulated, BuildVariant.REAL);
            chain = node;
            publisherOf = signer -> new SimulatedAccount(signer.address(), node, BuildVariant.REAL, () -> {})
                    .publisher(TransactionStore.NOWHERE, Clock.systemUTC());
            mine = simulated::mine;
        }
        terms = leg(0, BigInteger.TEN, chain.heads().latest().time().plusSeconds(100));
        sendersStart = chain.balance(SENDER.address(), token);
        recipientsStart = chain.balance(RECIPIENT.address(), token);
    }

    private LockTerms leg(int number, BigInteger units, Instant deadline) {
        return new LockTerms(
                SENDER.address(),
                RECIPIENT.address(),
                new Amount(token, units),
                Plan.hashlockOf(secrets.stream().map(Secret::hash).toList()),
                deadline,
                number);
    }

    /** Mines an act this many seconds from the deadline, and returns the lock's state. */
    private LockState at(int second, Signer caller, Consumer<TransactionPublisher> act) {
        act.accept(publisherOf.apply(caller));
        Instant time = terms.deadline().plusSeconds(second);
        mine.accept(time);
        assertThat(chain.heads().latest().time()).isEqualTo(time);
        return stateOf(terms);
    }

    private LockState stateOf(LockTerms lock) {
        return chain.read(List.of(lock.id()), chain.heads()).of(lock).latest();
    }

    private LockState lock(int second) {
        return at(second, SENDER, publisher -> publisher.lock(terms, terms.hashlock()));
    }

    private LockState claim(int second, List<Secret> shown) {
        return at(second, SENDER, publisher -> publisher.claim(List.of(terms), shown));
    }

    private LockState refund(int second, Signer... waiving) {
        Optional<RefundWaiver> waiver = Stream.of(waiving)
                .findFirst()
                .map(signer -> RefundWaiver.of(terms, chain.config().htlc(), signer));
        return at(
                second,
                RECIPIENT,
                publisher -> publisher.refund(
                        List.of(new RefundRequest(terms, waiver.stream().toList()))));
    }

    private void assertMoved(int fromSender, int toRecipient) {
        assertThat(sendersStart.subtract(chain.balance(SENDER.address(), token)))
                .isEqualTo(fromSender);
        assertThat(chain.balance(RECIPIENT.address(), token).subtract(recipientsStart))
                .isEqualTo(toRecipient);
    }

    @ParameterizedTest
    @EnumSource
    void anyoneClaimsUpToTheLastSecondWhichPublishesEverySecretAndIsFinal(Where where) {
        on(where);
        assertThat(lock(-90)).isEqualTo(LockState.LOCKED);
        assertMoved(10, 0);
        assertThat(claim(-80, secrets.reversed())).isEqualTo(LockState.LOCKED);
        assertThat(claim(-70, secrets.subList(0, 1))).isEqualTo(LockState.LOCKED);
        assertThat(chain.revealed(terms)).isEmpty();

        assertThat(claim(-1, secrets)).isEqualTo(LockState.CLAIMED);
        assertThat(chain.revealed(terms)).contains(secrets);
        assertThat(refund(10, RECIPIENT)).isEqualTo(LockState.CLAIMED);
        assertMoved(10, 10);
    }

    @ParameterizedTest
    @EnumSource
    void atTheDeadlineAClaimIsTooLate(Where where) {
        on(where);
        lock(-90);

        assertThat(claim(0, secrets)).isEqualTo(LockState.LOCKED);
        assertThat(chain.revealed(terms)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aRefundWithNoWaiverOpensAtTheDeadline(Where where) {
        on(where);
        lock(-90);

        assertThat(refund(-1)).isEqualTo(LockState.LOCKED);
        assertThat(refund(0)).isEqualTo(LockState.REFUNDED);
        assertMoved(0, 0);
    }

    @ParameterizedTest
    @EnumSource
    void onlyTheRecipientsWaiverRefundsEarlyAndTheIdIsThenSpent(Where where) {
        on(where);
        lock(-90);

        assertThat(refund(-80, SENDER)).isEqualTo(LockState.LOCKED);
        assertThat(refund(-70, RECIPIENT)).isEqualTo(LockState.REFUNDED);
        assertThat(claim(-60, secrets)).isEqualTo(LockState.REFUNDED);
        assertThat(lock(-50)).isEqualTo(LockState.REFUNDED);
        assertMoved(0, 0);
    }

    @ParameterizedTest
    @EnumSource
    void onlyTheSenderLocksOnlyWhatItHasAndOnlyBeforeTheDeadline(Where where) {
        on(where);
        LockTerms tooMuch = leg(1, HtlcModel.ENDOWMENT.shiftLeft(1), terms.deadline());

        assertThat(at(-90, RECIPIENT, publisher -> publisher.lock(terms, terms.hashlock())))
                .isEqualTo(LockState.NONE);
        at(-80, SENDER, publisher -> publisher.lock(tooMuch, terms.hashlock()));
        assertThat(stateOf(tooMuch)).isEqualTo(LockState.NONE);
        assertThat(lock(0)).isEqualTo(LockState.NONE);
        assertMoved(0, 0);
    }

    @ParameterizedTest
    @EnumSource
    void aLegThatIsNotLockedDoesNotSinkABatch(Where where) {
        on(where);
        lock(-90);

        assertThat(at(
                        -80,
                        RECIPIENT,
                        publisher ->
                                publisher.claim(List.of(leg(1, BigInteger.ONE, terms.deadline()), terms), secrets)))
                .isEqualTo(LockState.CLAIMED);
    }
}
