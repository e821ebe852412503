package dev.kula.chain.queue;

import static dev.kula.chain.queue.MinimumGasLimits.withMargin;

import dev.kula.chain.ChainException;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.TransactionPurpose;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns locks, claims and refunds into calls in one account's queue, in batches that fit its balance and the chain's
 * blocks.
 */
public final class QueuedPublisher implements TransactionPublisher {
    private static final Logger LOG = LoggerFactory.getLogger(QueuedPublisher.class);

    /** A lock that reverts, as one of a token that takes a fee does, would only burn more gas. */
    private static final int MOST_LOCK_ATTEMPTS = 2;
    /**
     * A hostile token can inflate an estimate at will, so an estimate is capped at this many times the minimum gas
     * limit.
     */
    private static final int MOST_TIMES_THE_FLOOR = 4;
    /** A refund has no deadline, so its fees are never raised urgently. */
    private static final Instant NO_HURRY = Instant.ofEpochSecond((1L << 40) - 1);

    private final SenderAccount account;
    private final CallEncoder encoder;
    private final ChainConfig chain;
    private final TransactionQueue queue;
    private final AccountBudget budget;
    private boolean hasWarnedOfNoGas;

    public QueuedPublisher(
            SenderAccount account,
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
    public synchronized void lock(LockTerms terms, Bytes32 swap) {
        String purpose = TransactionPurpose.LOCK.of(terms);
        if (!queue.wants(purpose)
                || queue.attempts(purpose) >= MOST_LOCK_ATTEMPTS
                || !queue.hasRoomFor(2 * MinimumGasLimits.APPROVE + MinimumGasLimits.LOCK)) {
            return;
        }
        AssetKind kind = terms.amount().asset().kind();
        List<UnsignedCall> steps = kind == AssetKind.ERC20 ? approvals(terms) : new ArrayList<>();
        CallEncoder.Encoded encoded = encoder.lock(terms, swap);
        BigInteger value = kind == AssetKind.NATIVE ? terms.amount().units() : BigInteger.ZERO;
        UnsignedCall lock = withDataGas(new UnsignedCall(
                List.of(purpose), encoded.to(), value, encoded.data(), MinimumGasLimits.LOCK, terms.deadline()));
        // A lock cannot be estimated until its approval is mined.
        steps.add(steps.isEmpty() ? estimated(lock) : lock);
        queue.submit(steps);
    }

    private List<UnsignedCall> approvals(LockTerms terms) {
        BigInteger approved = encoder.allowance(terms);
        List<UnsignedCall> steps = new ArrayList<>();
        // An approval that is left from a failed attempt is reused, so that the lock can be estimated.
        if (!queue.isIdle() || !approved.equals(terms.amount().units())) {
            // USDT and its like refuse to change an allowance that is not zero.
            if (approved.signum() > 0) {
                steps.add(estimated(approval(terms, BigInteger.ZERO)));
            }
            // After a reset, the approval writes a new slot, which an estimate made now would not see.
            UnsignedCall approval = estimated(approval(terms, terms.amount().units()));
            steps.add(approved.signum() > 0 ? approval.withGas(2 * approval.gas()) : approval);
        }
        return steps;
    }

    private UnsignedCall approval(LockTerms terms, BigInteger units) {
        List<String> purposes = List.of("approve " + units + " for " + terms.id());
        return call(purposes, encoder.approve(terms, units), MinimumGasLimits.APPROVE, terms.deadline());
    }

    @Override
    public synchronized void approveJointLock(LockTerms leg, BigInteger total) {
        ChainAsset asset = leg.amount().asset();
        String subject = " for position " + leg.position() + " of " + leg.id();
        String purpose = "approve" + subject;
        // An approval that is still on its way decides whether this one needs a reset, and whether it is needed at all.
        if ((asset.kind() != AssetKind.ERC20 && asset.kind() != AssetKind.ERC721)
                || queue.awaitsCallTo(asset.contract())
                || !queue.wantsUrgently(purpose)
                || queue.attempts(purpose) >= MOST_LOCK_ATTEMPTS
                || !queue.hasRoomFor(2 * MinimumGasLimits.APPROVE)) {
            return;
        }
        BigInteger approved = encoder.allowance(leg);
        if (approved.compareTo(asset.kind() == AssetKind.ERC721 ? BigInteger.ONE : total) >= 0) {
            return;
        }
        UnsignedCall approval =
                call(List.of(purpose), encoder.approve(leg, total), MinimumGasLimits.APPROVE, leg.lockBy());
        OptionalLong estimate = account.estimate(approval);
        if (estimate.isPresent() || approved.signum() == 0) {
            queue.submit(List.of(raisedTo(estimate, approval)));
            return;
        }
        // USDT and its like refuse to change an allowance that is not zero. Other tokens are spared the reset, since
        // another joint lock may be about to use that allowance.
        UnsignedCall reset = call(
                List.of("approve 0" + subject),
                encoder.approve(leg, BigInteger.ZERO),
                MinimumGasLimits.APPROVE,
                leg.lockBy());
        queue.submit(List.of(estimated(reset), approval.withGas(2 * approval.gas())));
    }

    /** Sends approvals that an owner asked for and that serve no lock, in order. Any still unmined at the deadline is cancelled. */
    public synchronized void approve(List<CallEncoder.Encoded> approvals, Instant deadline) {
        // An approval after a reset writes a new slot, which an estimate made now would not see.
        long floor = approvals.size() * MinimumGasLimits.APPROVE;
        queue.submit(approvals.stream()
                .map(each -> estimated(call(List.of("standing approval"), each, floor, deadline)))
                .toList());
    }

    @Override
    public synchronized void lock(SignedJointLock lock, long gas) {
        String purpose = TransactionPurpose.LOCK.of(lock.lock().legs().getFirst());
        if (queue.wants(purpose) && queue.attempts(purpose) < MOST_LOCK_ATTEMPTS && queue.hasRoomFor(gas)) {
            CallEncoder.Encoded encoded = encoder.lock(lock);
            // The trial's estimate has counted a rollup's gas for data.
            queue.submit(List.of(new UnsignedCall(
                    List.of(purpose),
                    encoded.to(),
                    BigInteger.ZERO,
                    encoded.data(),
                    gas,
                    lock.lock().lockBy())));
        }
    }

    @Override
    public synchronized void claim(List<LockTerms> locks, List<Secret> secrets) {
        List<LockTerms> due = locks.stream()
                .filter(lock -> !lock.isDirect() && queue.wantsUrgently(TransactionPurpose.CLAIM.of(lock)))
                .toList();
        if (due.isEmpty()) {
            return;
        }
        GasFees market = account.marketFees();
        SenderAccount.Funds funds = account.funds();
        for (List<LockTerms> legs : byLock(due, leg -> leg)) {
            for (List<LockTerms> batch : batches(legs, leg -> leg)) {
                if (claimWhatIsAffordable(batch, secrets, market, funds) < batch.size()) {
                    break;
                }
            }
        }
    }

    /**
     * Returns how many legs were sent. The rest follow once the gas that these do not use is returned, or stay owed if
     * they are of a joint lock.
     */
    private int claimWhatIsAffordable(
            List<LockTerms> batch, List<Secret> secrets, GasFees market, SenderAccount.Funds funds) {
        GasFees fees = market.bidUnder(chain.maxFeePerGas());
        // With less than this, the claim would drop out of the next block if the base fee rose at all.
        BigInteger leastFee = fees.max()
                .min(market.baseFee().add(market.baseFee().shiftRight(3)).add(market.tip()));
        UnsignedCall call = claimOf(batch, secrets);
        if (batch.stream().anyMatch(lock -> queue.attempts(TransactionPurpose.CLAIM.of(lock)) > 0)) {
            call = raisedTo(estimateOfClaim(call), call);
        }
        if (!isAffordable(call, leastFee, funds)) {
            queue.cancelAllButClaims(funds, market.cappedAt(leastFee));
        }
        int size = batch.size();
        while (size > 1 && !isAffordable(call, leastFee, funds)) {
            call = claimOf(batch.subList(0, --size), secrets);
        }
        if (!isAffordable(call, leastFee, funds) && batch.getFirst().isJoint()) {
            call = withoutGasForPayouts(call, batch.getFirst(), secrets.size(), 0);
        }
        if (!isAffordable(call, leastFee, funds)) {
            // The minimum gas limit allows for the most expensive payout. Most need a fifth of it, so an estimate may
            // still be affordable.
            BigInteger lowestFee = leastFee.min(market.baseFee()).max(BigInteger.ONE);
            if (isAffordable(call.withGas(MinimumGasLimits.TRANSFER), lowestFee, funds)) {
                OptionalLong needed = estimateOfClaim(call);
                call = call.withGas(needed.isPresent() ? withMargin(needed.getAsLong()) : call.gas());
            }
            if (!isAffordable(call, lowestFee, funds)) {
                warnOfNoGas(call);
                return 0;
            }
        }
        hasWarnedOfNoGas = false;
        queue.appendClaim(call, fees.cappedAt(affordableFee(call, funds)), market, funds);
        return size;
    }

    /** Only closing a joint lock has a deadline. A cheap payout may still be made with the gas that closing leaves. */
    private UnsignedCall withoutGasForPayouts(UnsignedCall close, LockTerms leg, int secrets, int waivers) {
        int legs = leg.joint().orElseThrow().transfers().size();
        long toClose = MinimumGasLimits.closeJoint(legs, 0, secrets, waivers);
        return withDataGas(close.withGas(Math.max(toClose, MinimumGasLimits.toCarry(close))));
    }

    /** A claim has a deadline, so it goes on with its minimum gas limit if no node gives an estimate. */
    private OptionalLong estimateOfClaim(UnsignedCall claim) {
        try {
            return account.estimate(claim);
        } catch (ChainException e) {
            LOG.debug("{}: cannot estimate {}: {}", chain.id(), claim, e.getMessage());
            return OptionalLong.empty();
        }
    }

    private boolean isAffordable(UnsignedCall call, BigInteger feePerGas, SenderAccount.Funds funds) {
        return affordableFee(call, funds).compareTo(feePerGas) >= 0;
    }

    private BigInteger affordableFee(UnsignedCall claim, SenderAccount.Funds funds) {
        return budget.affordableClaimFee(claim, Long.MAX_VALUE, budget.spare(funds), funds);
    }

    private void warnOfNoGas(UnsignedCall claim) {
        if (!hasWarnedOfNoGas) {
            LOG.warn("{}: {} cannot pay for {}; send it gas at once", chain.id(), account.address(), claim);
        }
        hasWarnedOfNoGas = true;
    }

    private UnsignedCall claimOf(List<LockTerms> batch, List<Secret> secrets) {
        // The contract skips a leg that has expired, so the batch is worth sending until its last deadline.
        Instant deadline =
                Collections.max(batch.stream().map(LockTerms::deadline).toList());
        long gas = MinimumGasLimits.close(batch, secrets.size(), 0);
        return call(TransactionPurpose.CLAIM.ofEach(batch), encoder.claim(batch, secrets), gas, deadline);
    }

    @Override
    public synchronized void refund(List<RefundRequest> refunds) {
        List<RefundRequest> due = refunds.stream()
                .filter(refund -> queue.wants(TransactionPurpose.REFUND.of(refund.terms())))
                .toList();
        for (List<RefundRequest> requests : byLock(due, RefundRequest::terms)) {
            batches(withSharedWaivers(requests), RefundRequest::terms).forEach(this::refundWhatIsAffordable);
        }
    }

    /** The waivers of a joint lock serve all its legs, whichever request brought them. */
    private static List<RefundRequest> withSharedWaivers(List<RefundRequest> requests) {
        return requests.stream()
                .filter(refund -> refund.terms().isJoint() && refund.isWaived())
                .findFirst()
                .map(waived -> requests.stream()
                        .map(refund -> new RefundRequest(refund.terms(), waived.waivers()))
                        .toList())
                .orElse(requests);
    }

    /** A batch that the wallet cannot pay for is halved, so that at least some legs are refunded. */
    private void refundWhatIsAffordable(List<RefundRequest> batch) {
        RefundRequest first = batch.getFirst();
        String purpose = TransactionPurpose.REFUND.of(first.terms());
        for (int size = batch.size(); size > 0 && queue.wants(purpose); size /= 2) {
            submitIfRoom(refundOf(batch.subList(0, size)));
        }
        if (first.terms().isJoint() && queue.wants(purpose)) {
            submitIfRoom(withoutGasForPayouts(
                    refundOf(List.of(first)), first.terms(), 0, first.waivers().size()));
        }
    }

    private UnsignedCall refundOf(List<RefundRequest> batch) {
        List<LockTerms> legs = batch.stream().map(RefundRequest::terms).toList();
        long gas = MinimumGasLimits.close(legs, 0, batch.getFirst().waivers().size());
        return call(TransactionPurpose.REFUND.ofEach(legs), encoder.refund(batch), gas, NO_HURRY);
    }

    @Override
    public synchronized void withdraw(LockTerms terms, Address to) {
        String purpose = TransactionPurpose.WITHDRAW.of(terms);
        if (!queue.wants(purpose)) {
            return;
        }
        UnsignedCall call = call(List.of(purpose), encoder.withdraw(terms, to), MinimumGasLimits.WITHDRAW, NO_HURRY);
        if (queue.hasRoomFor(call.gas())) {
            OptionalLong estimate = account.estimate(call);
            queue.submit(List.of(raisedTo(estimate, call)));
            // A joint lock's leg is often owed only because its wallet was short of gas, so the estimate has to do.
            if (terms.isJoint() && queue.wants(purpose) && estimate.isPresent()) {
                queue.submit(List.of(call.withGas(Math.min(call.gas(), withMargin(estimate.getAsLong())))));
            }
        }
    }

    private void submitIfRoom(UnsignedCall call) {
        if (queue.hasRoomFor(call.gas())) {
            queue.submit(List.of(estimated(call)));
        }
    }

    @Override
    public synchronized boolean isPending(TransactionPurpose purpose, LockTerms lock) {
        return queue.holds(purpose.of(lock));
    }

    @Override
    public synchronized void reserveForClaims(int legs) {
        budget.reserveForClaims(legs);
    }

    @Override
    public synchronized void setLowPriority(Set<String> purposes, BigInteger kept) {
        budget.setLowPriority(purposes, kept);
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
    public synchronized FinalMoney finalMoney() {
        return budget.finalMoney(account.funds(), account.marketFees());
    }

    @Override
    public synchronized void tend() {
        queue.tend();
    }

    @Override
    public synchronized boolean isIdle() {
        return queue.isIdle();
    }

    private UnsignedCall call(List<String> purposes, CallEncoder.Encoded encoded, long floor, Instant deadline) {
        return withDataGas(new UnsignedCall(purposes, encoded.to(), BigInteger.ZERO, encoded.data(), floor, deadline));
    }

    private UnsignedCall withDataGas(UnsignedCall call) {
        return call.withGas(Math.min(
                MinimumGasLimits.MOST,
                call.gas() + 2 * account.dataCharge().of(call).gas()));
    }

    private UnsignedCall estimated(UnsignedCall call) {
        return raisedTo(account.estimate(call), call);
    }

    private UnsignedCall raisedTo(OptionalLong estimate, UnsignedCall call) {
        long needed = withMargin(estimate.orElse(0));
        if (needed <= call.gas()) {
            return call;
        }
        long most =
                Math.min(MOST_TIMES_THE_FLOOR * call.gas(), Math.min(MinimumGasLimits.MOST, account.blockGasLimit()));
        return call.withGas(Math.max(call.gas(), Math.min(needed, most)));
    }

    /** The legs of each joint lock form a group, and so do all those of the Htlc. The order is that of their first legs. */
    private static <T> Collection<List<T>> byLock(List<T> items, Function<T, LockTerms> legOf) {
        return items.stream()
                .collect(Collectors.groupingBy(
                        item -> legOf.apply(item).joint(), LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    /** A joint lock closes once, so the legs that do not fit its first batch stay owed. */
    private <T> List<List<T>> batches(List<T> group, Function<T, LockTerms> legOf) {
        int size = group.size() > 1 ? MinimumGasLimits.legsInBatch(account.blockGasLimit()) : 1;
        return IntStream.iterate(0, from -> from < group.size(), from -> from + size)
                .limit(legOf.apply(group.getFirst()).isJoint() ? 1 : Long.MAX_VALUE)
                .mapToObj(from -> group.subList(from, Math.min(group.size(), from + size)))
                .toList();
    }
}
