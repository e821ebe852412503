package dev.kula.chain.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.chain.ChainException;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionQueueTest {
    private static final Instant START = Instant.ofEpochSecond(1_800_000_000);
    private static final Address SELF = Address.parse("0x" + "1".repeat(40));
    private static final Address HTLC = Address.parse("0x" + "2".repeat(40));
    private static final ChainConfig CHAIN = new ChainConfig(
            new ChainId(1),
            List.of(URI.create("http://127.0.0.1:1")),
            HTLC,
            Bytes32.keccak256(""),
            0,
            new Finality.Confirmations(3),
            Duration.ofSeconds(10),
            100,
            BigInteger.ZERO,
            BigInteger.valueOf(1000));
    private static final GasFees AT_CEILING = new GasFees(CHAIN.maxFeePerGas(), BigInteger.TEN);

    private final NavigableMap<Long, QueuedTransaction> disk = new TreeMap<>();
    private final List<QueuedTransaction> sent = new ArrayList<>();
    private final Map<Long, GasFees> rivals = new HashMap<>();
    private Instant now = START;
    private long mined;
    private long finalized;
    private boolean diskFull;
    private boolean finalStateIsPruned;
    private boolean minedCallsRevert;
    private long intrinsicGas;
    private long balance = 1_000_000;
    private RollupDataFee charge = RollupDataFee.NONE;
    private RollupDataFee measuredCharge = RollupDataFee.NONE;
    private TransactionQueue queue = open();

    private TransactionQueue open() {
        return new TransactionQueue(new FakeAccount(), new FakeStore(), CHAIN, Duration.ofSeconds(100), () -> now);
    }

    private void submit(String purpose, long value, long secondsToDeadline) {
        queue.submit(List.of(new UnsignedCall(
                List.of(purpose), HTLC, BigInteger.valueOf(value), "0x01", 1, START.plusSeconds(secondsToDeadline))));
    }

    private void after(long seconds) {
        now = now.plusSeconds(seconds);
        queue.tend();
    }

    @Test
    void nothingIsSentThatCouldNotBeStored() {
        diskFull = true;
        assertThatThrownBy(() -> submit("lock", 0, 1000)).hasMessage("disk full");
        assertThat(sent).isEmpty();

        diskFull = false;
        submit("lock", 0, 1000);
        assertThat(sent).singleElement().returns(0L, QueuedTransaction::nonce);
    }

    @Test
    void afterARestartTheSameTransactionIsSentAgainAndItsNonceIsNotReused() {
        submit("lock", 0, 1000);
        queue = open();

        assertThat(queue.wants("lock")).isFalse();
        after(0);
        submit("claim", 0, 1000);
        assertThat(sent).extracting(QueuedTransaction::nonce).containsExactly(0L, 0L, 1L);
        assertThat(sent.get(1)).isEqualTo(sent.get(0));
    }

    @Test
    void aTransactionUndoneShortOfFinalityIsSentAgain() {
        submit("claim", 0, 1000);
        mined = 1;
        after(20);
        assertThat(sent).hasSize(1);

        mined = 0;
        after(10);
        assertThat(sent).hasSize(2);

        mined = 1;
        finalized = 1;
        after(10);
        assertThat(queue.isIdle()).isTrue();
        assertThat(disk).isEmpty();
    }

    @Test
    void feesRiseFasterNearTheDeadlineAndStopAtTheCeiling() {
        submit("claim", 0, 250);
        IntStream.range(0, 9).forEach(step -> after(20));

        assertThat(sent)
                .extracting(each -> each.fees().tip().intValue())
                .containsExactly(10, 12, 14, 29, 59, 119, 239, 479, 959, 959);
        assertThat(sent.getLast().fees().max()).isEqualTo(1000);
    }

    @Test
    void aStuckClaimDoesNotOutbidTheMarketWithTheMoneyOfAnotherLeg() {
        queue.budget().reserveForClaims(2);
        long forOneLeg =
                queue.budget().costToClaim(1, new FakeAccount().marketFees()).longValueExact();
        balance = 2 * forOneLeg;
        long gas = MinimumGasLimits.close(1, 8);
        queue.append(
                List.of(new UnsignedCall(
                        List.of("claim 0x01"), HTLC, BigInteger.ZERO, "0x01", gas, START.plusSeconds(200))),
                new FakeAccount().marketFees(),
                0);

        IntStream.range(0, 9).forEach(step -> after(20));

        assertThat(sent.getLast().fees().max().longValueExact() * gas).isBetween(forOneLeg / 2, forOneLeg);
    }

    @Test
    void aStuckRefundHurriesForTheClaimBehindIt() {
        submit("refund", 0, 1_000_000);
        submit("claim", 0, 100);
        after(20);

        assertThat(disk.get(0L).fees().tip()).isEqualTo(21);
    }

    @Test
    void aClaimPastItsDeadlineIsNotSentAfterARestart() {
        submit("claim", 0, 100);
        sent.clear();
        queue = open();
        after(100);

        assertThat(sent)
                .singleElement()
                .satisfies(each -> assertThat(each.call().data()).isEqualTo("0x"));
    }

    @Test
    void aLockThatTheAccountCannotPayGivesUpItsNonce() {
        submit("lock", 1000, 1000);
        balance = 999;
        after(20);

        assertThat(disk.get(0L).call().to()).isEqualTo(SELF);
        assertThat(disk.get(0L).call().value()).isZero();
    }

    @Test
    void aRiseThatTheAccountCannotPayLeavesTheOldTransactionStanding() {
        balance = 100;
        submit("claim", 0, 1000);
        after(20);

        assertThat(disk.get(0L)).isEqualTo(sent.getFirst());
    }

    @Test
    void aTransactionBidsWhatTheAccountHasIfThatCoversTheBaseFeeAndElseGivesWay() {
        balance = 60;
        submit("claim", 0, 1000);
        assertThat(disk.get(0L).fees().max()).isEqualTo(60);
        assertThat(disk.get(0L).call().to()).isEqualTo(HTLC);

        balance = 40;
        after(20);
        assertThat(disk.get(0L).call().to()).isEqualTo(SELF);
    }

    @Test
    void whatIsSignedIsNotSpentAgain() {
        balance = 1500;
        submit("lock 1", 1000, 1000);
        submit("lock 2", 1000, 1000);

        assertThat(disk).hasSize(1);
    }

    @Test
    void whatAClaimNeedsForItselfAndToClearTheNoncesBeforeItIsNotSpent() {
        GasFees market = new FakeAccount().marketFees();
        AccountBudget budget = queue.budget();
        budget.reserveForClaims(1);
        balance = budget.costToClaim(1, market)
                        .add(budget.reserveFor(List.of(callOf("lock", 1)), market))
                        .longValueExact()
                + 5000;
        submit("lock 1", 1000, 1000);
        submit("lock 2", 1000, 1000);
        assertThat(disk).hasSize(1);

        queue.budget().reserveForClaims(0);
        submit("lock 2", 1000, 1000);
        assertThat(disk).hasSize(2);
    }

    @Test
    void onARollupTheLongestClaimAndAllThatWaitsCountAtEightTimesTodaysCharge() {
        var account = new FakeAccount();
        UnsignedCall refund = callOf("refund 1", 10_000);
        UnsignedCall claimWith64Secrets = callOf("claim 2", 2468);
        queue.submit(List.of(refund));
        long unit = 1_000_000_000_000L;
        charge = new RollupDataFee(0, BigInteger.valueOf(unit));
        balance = 8
                        * charge.of(refund)
                                .wei()
                                .add(charge.of(claimWith64Secrets).wei())
                                .longValueExact()
                - 1;
        assertThat(queue.budget().canPayForClaims(1, account.marketFees(), account.funds()))
                .isFalse();

        balance += 9 * unit;
        assertThat(queue.budget().canPayForClaims(1, account.marketFees(), account.funds()))
                .isTrue();

        queue.budget().reserveForClaims(1);
        balance += 100 * unit;
        queue.submit(List.of(callOf("refund 3", 10_000)));
        assertThat(queue.holds("refund 3"))
                .as("a rise in its charge would take the claim's money")
                .isFalse();
    }

    private static UnsignedCall callOf(String purpose, int bytes) {
        return new UnsignedCall(
                List.of(purpose), HTLC, BigInteger.ZERO, "0x" + "01".repeat(bytes), 1, START.plusSeconds(1000));
    }

    @Test
    void aLockThatCannotRaiseItsFeeGivesWayToTheClaimBehindIt() {
        balance = 1200;
        submit("lock 1", 1000, 1000);
        submit("claim 2", 0, 1000);
        after(20);

        assertThat(disk.get(0L).call().to()).isEqualTo(SELF);
        assertThat(disk.get(1L).call().to()).isEqualTo(HTLC);
        assertThat(queue.holds("lock 1")).as("the lock may still land").isTrue();
    }

    @Test
    void aLockThatTheNodeRefusesGivesWayOnceAClaimWaitsBehindIt() {
        submit("lock that no node takes", 0, 1000);
        after(20);
        assertThat(disk.get(0L).call().to()).isEqualTo(HTLC);

        submit("claim 1", 0, 1000);
        after(20);
        assertThat(disk.get(0L).call().to()).isEqualTo(SELF);
    }

    @Test
    void aBidThatTheBalanceLimitsLeavesRoomToBeReplaced() {
        GasFees highest =
                new GasFees(GasFees.replaceable(BigInteger.valueOf(950), CHAIN.maxFeePerGas()), BigInteger.TEN);

        assertThat(highest.raised(15, highest, CHAIN.maxFeePerGas())).isPresent();
        assertThat(GasFees.replaceable(BigInteger.valueOf(1200), CHAIN.maxFeePerGas()))
                .isEqualTo(1200);
    }

    @Test
    void noMoreThanHalfABlockWaitsToBeMined() {
        IntStream.range(0, 5).forEach(leg -> submit("lock " + leg, 0, 1000));
        assertThat(queue.hasRoomFor(1)).isFalse();

        mined = 1;
        after(1);
        assertThat(queue.hasRoomFor(1)).isTrue();
    }

    @Test
    void aClaimIsHurriedAndTriedAgainWhileTheFinalBlockCannotBeRead() {
        finalStateIsPruned = true;
        submit("claim 1", 0, 1000);
        after(20);
        assertThat(sent).hasSize(2);

        mined = 1;
        after(1);
        assertThat(queue.wantsUrgently("claim 1")).isFalse();
        after(10);
        assertThat(queue.wantsUrgently("claim 1")).isTrue();
    }

    @Test
    void aClaimThatLosesItsNonceBidsMoreAndOneThatRevertsDoesNot() {
        assertThat(IntStream.range(0, 4).map(attempt -> blocksUntilRetry("claim 1")))
                .containsExactly(1, 1, 1, 1);
        assertThat(sent).extracting(each -> each.fees().tip().intValue()).containsExactly(10, 21, 43, 87);

        sent.clear();
        minedCallsRevert = true;
        assertThat(IntStream.range(0, 4).map(attempt -> blocksUntilRetry("claim 2")))
                .containsExactly(1, 1, 1, 1);
        assertThat(sent).extracting(each -> each.fees().tip().intValue()).containsOnly(10);
    }

    @Test
    void aClaimAtTheCeilingGoesBehindItsRivalsAtOnce() {
        claimAtTheCeilingAgainst(2, AT_CEILING);

        assertThat(sent.getLast().nonce()).isEqualTo(2);
        assertThat(sent).allMatch(each -> each.call().to().equals(HTLC));

        mined = 2;
        queue = open();
        after(0);
        assertThat(queue.wantsUrgently("claim 1")).isFalse();
        assertThat(sent.getLast().nonce()).isEqualTo(2);
    }

    @Test
    void theNonceOfARivalThatIsUndoneAndDroppedIsFilled() {
        claimAtTheCeilingAgainst(1, AT_CEILING);
        mined = 2;
        after(10);

        mined = 0;
        rivals.clear();
        sent.clear();
        after(10);
        assertThat(sent).extracting(each -> each.call().to()).containsExactly(SELF, HTLC);
    }

    @Test
    void aStuckRivalIsReplacedEvenFromTheCeiling() {
        claimAtTheCeilingAgainst(1, new GasFees(BigInteger.valueOf(30), BigInteger.TEN));
        after(20);

        assertThat(rivals).isEmpty();
        assertThat(disk.get(1L).call().to()).isEqualTo(HTLC);
    }

    @Test
    void aNodeThatCallsEveryNonceHeldCannotGrowTheQueueWithoutEnd() {
        claimAtTheCeilingAgainst(1000, AT_CEILING);
        after(20);

        assertThat(disk).hasSize(65);
    }

    @Test
    void aClaimThatWasReplacedAtTheCeilingStillRaisesItsTip() {
        claimAtTheCeilingAgainst(0, AT_CEILING);
        mined = 1;
        after(10);
        claimAtTheCeilingAgainst(0, AT_CEILING);

        assertThat(sent.getLast().fees().tip()).isEqualTo(21);
    }

    private void claimAtTheCeilingAgainst(int count, GasFees rival) {
        balance = 1_000_000_000;
        LongStream.range(0, count).forEach(nonce -> rivals.put(nonce, rival));
        queue.appendClaim(callOf("claim 1", 1), AT_CEILING, AT_CEILING, new FakeAccount().funds());
    }

    @ParameterizedTest
    @ValueSource(strings = {"claim junk", "refund 1", "withdraw 1"})
    void aCallOfLowPriorityLeavesTheKeptMoneyAndGivesWayToARealClaim(String purpose) {
        balance = 1_000_000_000;
        long kept = balance - 50_000_000;
        queue.append(List.of(callOf(purpose, 1).withGas(400_000)), new FakeAccount().marketFees(), 0);
        queue.budget().setLowPriority(Set.of(purpose), BigInteger.valueOf(kept));
        IntStream.range(0, 9).forEach(step -> after(20));

        assertThat(disk.get(0L).call().to()).isEqualTo(HTLC);
        assertThat(queue.budget().spare(new FakeAccount().funds())).isGreaterThanOrEqualTo(BigInteger.valueOf(kept));

        submit("claim real", 0, 1000);
        after(20);
        assertThat(disk.get(0L).call().to()).isEqualTo(SELF);
    }

    @Test
    void aClaimOfLowPriorityThatIsPricedOutFreesItsLegsForASmallerBatch() {
        balance = 1_000_000_000;
        var belowTheBaseFee = new GasFees(BigInteger.valueOf(20), BigInteger.ONE);
        queue.append(List.of(callOf("claim 1", 1).withGas(400_000)), belowTheBaseFee, 0);
        queue.budget().setLowPriority(Set.of("claim 1"), BigInteger.valueOf(balance - 10_000_000));
        after(20);

        assertThat(disk.get(0L).call().to()).isEqualTo(SELF);
        assertThat(queue.wantsUrgently("claim 1")).isTrue();
    }

    @ParameterizedTest(name = "another of low priority behind it: {0}")
    @ValueSource(booleans = {false, true})
    void theEmptyTransferThatReplacesAnExpiredClaimLeavesTheKeptMoney(boolean hasClaimBehind) {
        balance = 20_000_000;
        var kept = BigInteger.valueOf(10_000_000);
        var account = new FakeAccount();
        queue.budget().setLowPriority(Set.of("claim 1", "claim 2"), kept);
        submit("claim 1", 0, 10);
        after(10);
        if (hasClaimBehind) {
            submit("claim 2", 0, 100_000);
        }
        IntStream.range(0, 9).forEach(step -> after(20));

        assertThat(disk.get(0L).call().to()).isEqualTo(SELF);
        assertThat(queue.budget().spare(account.funds())).isGreaterThanOrEqualTo(kept);
    }

    @Test
    void anEmptyTransferKeepsUpWithAClaimOfLowPriorityThoughNoMoneyIsFree() {
        balance = 20_000_000;
        var dear = new GasFees(BigInteger.valueOf(300), BigInteger.TEN);
        submit("claim 1", 0, 10);
        after(10);
        queue.budget().setLowPriority(Set.of("claim 2"), BigInteger.valueOf(balance));
        queue.append(List.of(callOf("claim 2", 1)), dear, 0);
        BigInteger before = disk.get(0L).fees().max();
        after(20);

        assertThat(disk.get(0L).fees().max()).isGreaterThan(before);
    }

    /** Sends a claim, and lets a block use its nonce. */
    private int blocksUntilRetry(String claim) {
        var account = new FakeAccount();
        queue.appendClaim(callOf(claim, 1), account.marketFees(), account.marketFees(), account.funds());
        mined++;
        after(0);
        int blocks = 0;
        for (; !queue.wantsUrgently(claim); blocks++) {
            after(CHAIN.blockTime().toSeconds());
        }
        return blocks;
    }

    @Test
    void aLimitThatDoesNotCoverTheChainsChargeForDataIsRaised() {
        intrinsicGas = 7;
        submit("lock", 0, 1000);

        assertThat(sent).extracting(each -> each.call().gas()).containsExactly(1L, 2L, 4L, 8L);
    }

    @Test
    void aNonceFreedByAReorganisationIsFilled() {
        mined = 1;
        submit("claim", 0, 1000);
        mined = 0;
        after(30);

        assertThat(disk).containsOnlyKeys(0L, 1L);
    }

    private final class FakeAccount implements SenderAccount {
        @Override
        public Address address() {
            return SELF;
        }

        @Override
        public Progress progress() {
            return new Progress(mined, now);
        }

        @Override
        public long finalCount() {
            if (finalStateIsPruned) {
                throw new ChainException("missing trie node");
            }
            return finalized;
        }

        @Override
        public Funds funds() {
            return new Funds(mined, BigInteger.valueOf(balance));
        }

        @Override
        public Funds finalFunds() {
            return new Funds(finalCount(), BigInteger.valueOf(balance));
        }

        @Override
        public long blockGasLimit() {
            return 10;
        }

        @Override
        public RollupDataFee dataCharge() {
            return measuredCharge;
        }

        @Override
        public void measureDataCharge() {
            measuredCharge = charge;
        }

        @Override
        public OptionalLong estimate(UnsignedCall call) {
            return OptionalLong.empty();
        }

        @Override
        public Optional<String> revertCause(QueuedTransaction transaction) {
            return minedCallsRevert ? Optional.of("out of gas") : Optional.empty();
        }

        @Override
        public GasFees marketFees() {
            return new GasFees(BigInteger.valueOf(100), BigInteger.TEN);
        }

        @Override
        public String sign(long nonce, UnsignedCall call, GasFees fees) {
            return nonce + " " + call + " " + fees;
        }

        @Override
        public Delivery send(QueuedTransaction transaction) {
            assertThat(disk).containsValue(transaction);
            sent.add(transaction);
            if (transaction.call().purposes().contains("lock that no node takes")
                    && transaction.call().to().equals(HTLC)) {
                return Delivery.REFUSED;
            }
            GasFees rival = rivals.get(transaction.nonce());
            if (rival != null
                    && (transaction.fees().max().compareTo(rival.max()) <= 0
                            || transaction.fees().tip().compareTo(rival.tip()) <= 0)) {
                return Delivery.NONCE_HELD;
            }
            rivals.remove(transaction.nonce());
            if (transaction.call().gas() < intrinsicGas) {
                return Delivery.TOO_LITTLE_GAS;
            }
            return transaction.call().value().add(transaction.fees().max()).longValue() <= balance
                    ? Delivery.TAKEN
                    : Delivery.UNAFFORDABLE;
        }
    }

    private final class FakeStore implements TransactionStore {
        @Override
        public List<QueuedTransaction> load() {
            return List.copyOf(disk.values());
        }

        @Override
        public void save(List<QueuedTransaction> transactions) {
            if (diskFull) {
                throw new IllegalStateException("disk full");
            }
            transactions.forEach(each -> disk.put(each.nonce(), each));
        }

        @Override
        public void forgetBelow(long nonce) {
            disk.headMap(nonce).clear();
        }
    }
}
