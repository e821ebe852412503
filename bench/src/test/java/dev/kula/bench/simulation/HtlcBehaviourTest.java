package dev.kula.bench.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.chain.Chain;
import dev.kula.chain.EventFilter;
import dev.kula.chain.JointLockTrial;
import dev.kula.chain.LockEvent;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.EvmChain;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.swap.Plan;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One suite for the simulated chain and for the real contracts on anvil, so that the models cannot drift. */
class HtlcBehaviourTest {
    private static final Signer SENDER = SwapScenario.KEYS.get(0);
    private static final Signer RECIPIENT = SwapScenario.KEYS.get(1);
    private static final Signer INNER = SwapScenario.KEYS.get(2);
    private static final Random RANDOM = new Random(1);
    private static Devnet devnet;
    private static ChainAsset realToken;

    enum Where {
        SIMULATED,
        ANVIL
    }

    private final List<Secret> secrets = List.of(Secret.random(RANDOM), Secret.random(RANDOM));
    private ChainAsset token;
    private Chain chain;
    private Function<Signer, TransactionPublisher> publisherOf;
    private Consumer<Instant> mine;
    private LockTerms terms;
    private BigInteger sendersStart;
    private BigInteger recipientsStart;

    @BeforeAll
    static void start() {
        // No block comes unasked, so each transaction is mined at exactly the second that a test names.
        devnet = Devnet.start(
                DevnetOptions.DEFAULT.withBlockTime(Duration.ofHours(1)).withJointLocks(true));
        realToken = devnet.deployErc20WithPermit(Devnet.FIRST, "T", 0);
        for (Signer party : List.of(SENDER, RECIPIENT, INNER)) {
            devnet.mint(
                    party.address(),
                    new Amount(realToken, HtlcModel.ENDOWMENT),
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
            token = realToken;
            chain = real;
            publisherOf = signer -> real.publisher(signer, TransactionStore.NOWHERE);
            mine = time -> devnet.node(Devnet.FIRST).advanceTo(time.getEpochSecond());
        } else {
            var simulated = new SimulatedChain(
                    devnet.network().chains().getFirst(), new HtlcModel(), SwapScenario.START, ChainState.EMPTY);
            var node = new SimulatedNode(simulated, BuildVariant.REAL);
            token = ChainAsset.erc20(Devnet.FIRST, SwapScenario.WITH_PERMITS.getFirst());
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

    /** SENDER pays INNER 7 and INNER pays RECIPIENT 10. The lock must be made 50 s before the deadline. */
    @Nested
    class JointLocks {
        private JointLock joint;
        private BigInteger innersStart;

        private void on(Where where, boolean isDirect) {
            HtlcBehaviourTest.this.on(where);
            joint = new JointLock(
                    Objects.requireNonNull(chain.config().joint()).address(),
                    Bytes32.random(RANDOM),
                    List.of(transfer(SENDER, INNER, 7, 0), transfer(INNER, RECIPIENT, 10, 1)),
                    isDirect ? Bytes32.ZERO : terms.hashlock(),
                    terms.deadline().minusSeconds(50),
                    isDirect ? Instant.EPOCH : terms.deadline(),
                    isDirect ? List.of() : List.of(RECIPIENT.address(), SENDER.address()));
            innersStart = chain.balance(INNER.address(), token);
        }

        private JointLock.Transfer transfer(Signer from, Signer to, int units, int number) {
            return new JointLock.Transfer(from.address(), to.address(), amount(units), number);
        }

        private Amount amount(int units) {
            return new Amount(token, BigInteger.valueOf(units));
        }

        private LockSignature signature(Signer sender, int permitted) {
            return LockSignature.of(joint, sender)
                    .with(List.of(chain.permit(sender, amount(permitted), joint.lockBy())
                            .orElseThrow()));
        }

        private SignedJointLock signed(LockSignature... signatures) {
            return new SignedJointLock(joint, List.of(signatures));
        }

        private SignedJointLock signedByAll() {
            return signed(signature(SENDER, 7), signature(INNER, 10));
        }

        /** Mines an act of RECIPIENT's, who signs no lock, and returns the joint lock's state. */
        private LockState after(int second, Consumer<TransactionPublisher> act) {
            at(second, RECIPIENT, act);
            return stateOf(joint.legs().getFirst());
        }

        private LockState send(int second, SignedJointLock signed) {
            return after(second, publisher -> publisher.lock(signed, 1_000_000));
        }

        private LockState claim(int second, List<LockTerms> payouts, List<Secret> shown) {
            return after(second, publisher -> publisher.claim(payouts, shown));
        }

        private LockState refund(int second, Signer... waiving) {
            List<RefundWaiver> waivers = Stream.of(waiving)
                    .map(signer -> RefundWaiver.of(joint.legs().getFirst(), joint.contract(), signer))
                    .toList();
            return after(
                    second,
                    publisher -> publisher.refund(joint.legs().stream()
                            .map(leg -> new RefundRequest(leg, waivers))
                            .toList()));
        }

        private void assertMoved(int fromSender, int toInner, int toRecipient) {
            HtlcBehaviourTest.this.assertMoved(fromSender, toRecipient);
            assertThat(chain.balance(INNER.address(), token).subtract(innersStart))
                    .isEqualTo(toInner);
        }

        @ParameterizedTest
        @EnumSource
        void aLockNeedsEverySendersSignatureAndApprovalAndTakesAllOrNothing(Where where) {
            on(where, false);
            LockSignature first = signature(SENDER, 7);
            LockSignature second = signature(INNER, 10);
            SignedJointLock tooLittle = signed(first, signature(INNER, 9));
            var forged = new LockSignature(joint.id(), INNER.address(), RECIPIENT.sign(joint.id()), second.permits());

            for (SignedJointLock bad : List.of(tooLittle, signed(first, forged))) {
                assertThat(chain.tryLock(bad))
                        .isInstanceOfSatisfying(
                                JointLockTrial.Reverted.class,
                                trial -> assertThat(trial.sender()).contains(INNER.address()));
            }
            assertThat(send(-90, tooLittle)).isEqualTo(LockState.NONE);
            assertThat(send(-80, signed(first, forged))).isEqualTo(LockState.NONE);
            assertThat(send(-70, signed(first))).isEqualTo(LockState.NONE);
            assertMoved(0, 0, 0);

            assertThat(chain.tryLock(signed(first, second))).isInstanceOf(JointLockTrial.Passed.class);
            assertThat(send(-51, signed(first, second))).isEqualTo(LockState.LOCKED);
            assertMoved(7, -10, 0);
            assertThat(chain.isApproved(INNER.address(), amount(1))).isFalse();
        }

        @ParameterizedTest
        @EnumSource
        void signaturesLapseAtLockBy(Where where) {
            on(where, true);

            assertThat(send(-50, signedByAll())).isEqualTo(LockState.NONE);
            assertMoved(0, 0, 0);
        }

        @ParameterizedTest
        @EnumSource
        void aDirectSwapPaysAtOnceAndOnlyOnceAndIsFoundInTheLogs(Where where) {
            on(where, true);
            long from = chain.latest().number();
            at(-90, SENDER, publisher -> publisher.approveJointLock(joint.legs().getFirst(), BigInteger.valueOf(7)));
            assertThat(chain.isApproved(SENDER.address(), amount(7))).isTrue();

            assertThat(send(-80, signed(LockSignature.of(joint, SENDER), signature(INNER, 10))))
                    .isEqualTo(LockState.CLAIMED);
            send(-70, signedByAll());

            assertMoved(7, -3, 10);
            assertThat(chain.events(
                            new EventFilter.LocksTo(INNER.address()),
                            from + 1,
                            chain.latest().number()))
                    .map(event -> ((LockEvent.Locked) event).terms())
                    .containsExactly(joint.legs().getFirst());
        }

        @ParameterizedTest
        @EnumSource
        void aClaimUpToTheLastSecondLeavesOtherLegsOwedAndAnyonePushesThem(Where where) {
            on(where, false);
            LockTerms toInner = joint.legs().getFirst();
            send(-90, signedByAll());
            assertThat(claim(-80, joint.legs(), secrets.reversed())).isEqualTo(LockState.LOCKED);

            assertThat(claim(-1, joint.legs().subList(1, 2), secrets)).isEqualTo(LockState.CLAIMED);
            assertThat(chain.revealed(toInner)).contains(secrets);
            assertThat(joint.legs()).map(chain::isOwed).containsExactly(true, false);
            after(10, publisher -> publisher.withdraw(toInner, RECIPIENT.address()));
            assertMoved(7, -10, 10);

            after(20, publisher -> publisher.withdraw(toInner, INNER.address()));
            assertThat(chain.isOwed(toInner)).isFalse();
            assertMoved(7, -3, 10);
        }

        @ParameterizedTest
        @EnumSource
        void anEarlyRefundNeedsEveryCrossingRecipientsWaiverInOrder(Where where) {
            on(where, false);
            send(-90, signedByAll());

            assertThat(refund(-80, RECIPIENT)).isEqualTo(LockState.LOCKED);
            assertThat(refund(-75, RECIPIENT, INNER)).isEqualTo(LockState.LOCKED);
            assertThat(refund(-70, SENDER, RECIPIENT)).isEqualTo(LockState.LOCKED);
            assertThat(refund(-65, RECIPIENT, SENDER)).isEqualTo(LockState.REFUNDED);
            assertThat(send(-60, signedByAll())).isEqualTo(LockState.REFUNDED);
            assertMoved(0, 0, 0);
        }

        @ParameterizedTest
        @EnumSource
        void aRefundWithNoWaiverIsTooEarlyBeforeTheDeadline(Where where) {
            on(where, false);
            send(-90, signedByAll());

            assertThat(refund(-1)).isEqualTo(LockState.LOCKED);
            assertThat(refund(0)).isEqualTo(LockState.REFUNDED);
            assertMoved(0, 0, 0);
        }

        @ParameterizedTest
        @EnumSource
        void aClaimAtTheDeadlineIsTooLate(Where where) {
            on(where, false);
            send(-90, signedByAll());

            assertThat(claim(0, joint.legs(), secrets)).isEqualTo(LockState.LOCKED);
        }
    }
}
