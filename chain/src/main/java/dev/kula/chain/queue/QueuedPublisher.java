package dev.kula.chain.queue;

import dev.kula.chain.Publisher;
import dev.kula.chain.Purpose;
import dev.kula.protocol.asset.Kind;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns locks, claims and refunds into the calls of one account's queue, sized to its money and to its chain. */
public final class QueuedPublisher implements Publisher {
    private static final Logger LOG = LoggerFactory.getLogger(QueuedPublisher.class);

    /** A lock that reverts, as one of a token that takes a fee does, would only burn more gas. */
    private static final int MOST_LOCK_ATTEMPTS = 2;
    /** A hostile token can make an estimate as large as it likes, so one counts only up to this many times the floor. */
    private static final int MOST_TIMES_THE_FLOOR = 4;
    /** Funds are safe while a refund waits, so its fees need not race. */
    private static final Instant NO_HURRY = Instant.ofEpochSecond((1L << 40) - 1);

    private final Account account;
    private final CallEncoder encoder;
    private final ChainConfig chain;
    private final TransactionQueue queue;
    private final AccountBudget budget;
    private boolean hasWarnedOfNoGas;

    public QueuedPublisher(
            Account account,
            CallEncoder encoder,
            TransactionStore store,
            ChainConfig chain,
            Duration reactionTime,
            InstantSource clock) {
        this.account = account;
        this.encoder = encoder;
        this.chain = chain;
        this.queue = new TransactionQueue(account, store, chain, reactionTime, clock);
        this.budget = queue.budget();
    }

    @Override
    public synchronized void lock(Terms terms, Bytes32 swap) {
        String purpose = Purpose.LOCK.of(terms);
        if (!queue.wants(purpose)
                || queue.attempts(purpose) >= MOST_LOCK_ATTEMPTS
                || !queue.hasRoomFor(2 * GasLimits.APPROVE + GasLimits.LOCK)) {
            return;
        }
        Kind kind = terms.amount().asset().kind();
        List<Call> steps = kind == Kind.ERC20 ? approvals(terms) : new ArrayList<>();
        CallEncoder.Encoded encoded = encoder.lock(terms, swap);
        BigInteger value = kind == Kind.NATIVE ? terms.amount().units() : BigInteger.ZERO;
        Call lock = withDataGas(
                new Call(List.of(purpose), encoded.to(), value, encoded.data(), GasLimits.LOCK, terms.deadline()));
        // A lock cannot be estimated until its approval is mined.
        steps.add(steps.isEmpty() ? estimated(lock) : lock);
        queue.submit(steps);
    }

    private List<Call> approvals(Terms terms) {
        BigInteger approved = encoder.allowance(terms);
        List<Call> steps = new ArrayList<>();
        // An approval that is left from a failed attempt serves the next one, which can then be estimated.
        if (!queue.isIdle() || !approved.equals(terms.amount().units())) {
            // USDT and its like refuse to change an allowance that is not zero.
            if (approved.signum() > 0) {
                steps.add(estimated(approval(terms, BigInteger.ZERO)));
            }
            // After a reset, the approval writes a new slot, which an estimate made now would not see.
            Call approval = estimated(approval(terms, terms.amount().units()));
            steps.add(approved.signum() > 0 ? approval.withGas(2 * approval.gas()) : approval);
        }
        return steps;
    }

    private Call approval(Terms terms, BigInteger units) {
        List<String> purposes = List.of("approve " + units + " for " + terms.id());
        return call(purposes, encoder.approve(terms, units), GasLimits.APPROVE, terms.deadline());
    }

    @Override
    public synchronized void claim(List<Terms> locks, List<Secret> secrets) {
        List<Terms> due = locks.stream()
                .filter(lock -> queue.wantsUrgently(Purpose.CLAIM.of(lock)))
                .toList();
        if (due.isEmpty()) {
            return;
        }
        Fees market = account.marketFees();
        Account.Funds funds = account.funds();
        for (List<Terms> batch : batches(due)) {
            if (claimWhatIsAffordable(batch, secrets, market, funds) < batch.size()) {
                return;
            }
        }
    }

    /** Returns how many legs went out. The others follow when the gas that these do not use comes back. */
    private int claimWhatIsAffordable(List<Terms> batch, List<Secret> secrets, Fees market, Account.Funds funds) {
        Fees fees = market.bidUnder(chain.maxFeePerGas());
        // With less than this, the claim would drop out of the next block if the base fee rose at all.
        BigInteger leastFee = fees.max()
                .min(market.baseFee().add(market.baseFee().shiftRight(3)).add(market.tip()));
        Call call = claimOf(batch, secrets);
        if (batch.stream().anyMatch(lock -> queue.attempts(Purpose.CLAIM.of(lock)) > 0)) {
            call = estimated(call);
        }
        if (!isAffordable(call, leastFee, funds)) {
            queue.cancelAllButClaims(funds, market.cappedAt(leastFee));
        }
        int size = batch.size();
        while (size > 1 && !isAffordable(call, leastFee, funds)) {
            call = claimOf(batch.subList(0, --size), secrets);
        }
        if (!isAffordable(call, leastFee, funds)) {
            // The floor allows for the dearest payout. Most need a fifth of it, which may be all that the money buys.
            BigInteger lowestFee = leastFee.min(market.baseFee()).max(BigInteger.ONE);
            if (isAffordable(call.withGas(GasLimits.TRANSFER), lowestFee, funds)) {
                OptionalLong needed = account.estimate(call);
                call = call.withGas(needed.isPresent() ? withMargin(needed.getAsLong()) : call.gas());
            }
            if (!isAffordable(call, lowestFee, funds)) {
                warnOfNoGas(call);
                return 0;
            }
        }
        hasWarnedOfNoGas = false;
        queue.append(List.of(call), fees.cappedAt(affordableFee(call, funds)), funds.mined());
        return size;
    }

    private boolean isAffordable(Call call, BigInteger feePerGas, Account.Funds funds) {
        return affordableFee(call, funds).compareTo(feePerGas) >= 0;
    }

    private BigInteger affordableFee(Call claim, Account.Funds funds) {
        return budget.affordableClaimFee(claim, Long.MAX_VALUE, budget.spare(funds), funds);
    }

    private void warnOfNoGas(Call claim) {
        if (!hasWarnedOfNoGas) {
            LOG.warn("{}: {} cannot pay for {}; send it gas at once", chain.id(), account.address(), claim);
        }
        hasWarnedOfNoGas = true;
    }

    private Call claimOf(List<Terms> batch, List<Secret> secrets) {
        // The contract skips a leg that has expired, so the batch is worth sending until its last deadline.
        Instant deadline = Collections.max(batch.stream().map(Terms::deadline).toList());
        long gas = GasLimits.close(batch.size(), secrets.size());
        return call(Purpose.CLAIM.ofEach(batch), encoder.claim(batch, secrets), gas, deadline);
    }

    @Override
    public synchronized void refund(List<Refund> refunds) {
        List<Refund> due = refunds.stream()
                .filter(refund -> queue.wants(Purpose.REFUND.of(refund.terms())))
                .toList();
        for (List<Refund> batch : batches(due)) {
            // A batch that the wallet cannot pay for is halved, so that it never keeps every leg locked.
            for (int size = batch.size();
                    size > 0 && queue.wants(Purpose.REFUND.of(batch.getFirst().terms()));
                    size /= 2) {
                List<Refund> some = batch.subList(0, size);
                List<String> purposes =
                        Purpose.REFUND.ofEach(some.stream().map(Refund::terms).toList());
                submitIfRoom(call(purposes, encoder.refund(some), GasLimits.close(size, 0), NO_HURRY));
            }
        }
    }

    @Override
    public synchronized void withdraw(Terms terms, Address to) {
        String purpose = Purpose.WITHDRAW.of(terms);
        if (queue.wants(purpose)) {
            submitIfRoom(call(List.of(purpose), encoder.withdraw(terms, to), GasLimits.WITHDRAW, NO_HURRY));
        }
    }

    private void submitIfRoom(Call call) {
        if (queue.hasRoomFor(call.gas())) {
            queue.submit(List.of(estimated(call)));
        }
    }

    @Override
    public synchronized boolean isPending(Purpose purpose, Terms lock) {
        return queue.holds(purpose.of(lock));
    }

    @Override
    public synchronized void reserveForClaims(int legs) {
        budget.reserveForClaims(legs);
    }

    @Override
    public synchronized void noteFunds() {
        account.funds();
    }

    @Override
    public synchronized boolean canPayForClaims(int legs) {
        return budget.canPayForClaims(legs, account.marketFees(), account.funds());
    }

    @Override
    public synchronized void tend() {
        queue.tend();
    }

    @Override
    public synchronized boolean isIdle() {
        return queue.isIdle();
    }

    private Call call(List<String> purposes, CallEncoder.Encoded encoded, long floor, Instant deadline) {
        return withDataGas(new Call(purposes, encoded.to(), BigInteger.ZERO, encoded.data(), floor, deadline));
    }

    private Call withDataGas(Call call) {
        return call.withGas(Math.min(
                GasLimits.MOST, call.gas() + 2 * account.dataCharge().of(call).gas()));
    }

    private Call estimated(Call call) {
        long needed = withMargin(account.estimate(call).orElse(0));
        if (needed <= call.gas()) {
            return call;
        }
        long most = Math.min(MOST_TIMES_THE_FLOOR * call.gas(), Math.min(GasLimits.MOST, account.blockGasLimit()));
        return call.withGas(Math.max(call.gas(), Math.min(needed, most)));
    }

    private static long withMargin(long estimate) {
        return estimate + estimate / 4;
    }

    private <T> List<List<T>> batches(List<T> items) {
        int size = items.size() > 1 ? GasLimits.legsInBatch(account.blockGasLimit()) : 1;
        return IntStream.iterate(0, from -> from < items.size(), from -> from + size)
                .mapToObj(from -> items.subList(from, Math.min(items.size(), from + size)))
                .toList();
    }
}
