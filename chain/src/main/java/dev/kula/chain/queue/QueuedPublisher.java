package dev.kula.chain.queue;

import static dev.kula.chain.queue.MinimumGasLimits.withMargin;

import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.TransactionPurpose;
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
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Turns locks, claims and refunds into calls in one account's queue, in batches that fit its balance and the chain's
 * blocks.
 */
public final class QueuedPublisher implements TransactionPublisher {
    /** A refund has no deadline, so its fees are never raised urgently. */
    private static final Instant NO_HURRY = Instant.ofEpochSecond((1L << 40) - 1);

    private final SenderAccount account;
    private final CallEncoder encoder;
    private final CallSizer sizer;
    private final TransactionQueue queue;
    private final AccountBudget budget;
    private final LockSubmitter locks;
    private final ClaimSubmitter claims;

    public QueuedPublisher(
            SenderAccount account,
            CallEncoder encoder,
            TransactionStore store,
            ChainConfig chain,
            Duration reactionTime,
            InstantSource clock) {
        this.account = account;
        this.encoder = encoder;
        this.sizer = new CallSizer(account);
        this.queue = new TransactionQueue(account, store, chain, reactionTime, clock);
        this.budget = queue.budget();
        this.locks = new LockSubmitter(account, encoder, sizer, queue);
        this.claims = new ClaimSubmitter(account, encoder, sizer, queue, chain);
    }

    @Override
    public synchronized void lock(LockTerms terms, Bytes32 swap) {
        locks.lock(terms, swap);
    }

    @Override
    public synchronized void lock(SignedJointLock lock, long gas) {
        locks.lock(lock, gas);
    }

    @Override
    public synchronized void approveJointLock(LockTerms leg, BigInteger total) {
        locks.approveJointLock(leg, total);
    }

    /** Sends approvals that an owner asked for and that serve no lock, in order. Any still unmined at the deadline is cancelled. */
    public synchronized void approve(List<CallEncoder.Encoded> approvals, Instant deadline) {
        locks.approve(approvals, deadline);
    }

    @Override
    public synchronized void claim(List<LockTerms> legs, List<Secret> secrets) {
        claims.claim(legs, secrets);
    }

    @Override
    public synchronized void refund(List<RefundRequest> refunds) {
        List<RefundRequest> due = refunds.stream()
                .filter(refund -> queue.wants(TransactionPurpose.REFUND.of(refund.terms())))
                .toList();
        for (List<RefundRequest> requests : CallSizer.byLock(due, RefundRequest::terms)) {
            sizer.batches(withSharedWaivers(requests), RefundRequest::terms).forEach(this::refundWhatIsAffordable);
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
            submitIfRoom(sizer.withoutGasForPayouts(
                    refundOf(List.of(first)), first.terms(), 0, first.waivers().size()));
        }
    }

    private UnsignedCall refundOf(List<RefundRequest> batch) {
        List<LockTerms> legs = batch.stream().map(RefundRequest::terms).toList();
        long gas = MinimumGasLimits.close(legs, 0, batch.getFirst().waivers().size());
        return sizer.call(TransactionPurpose.REFUND.ofEach(legs), encoder.refund(batch), gas, NO_HURRY);
    }

    @Override
    public synchronized void withdraw(LockTerms terms, Address to) {
        String purpose = TransactionPurpose.WITHDRAW.of(terms);
        if (!queue.wants(purpose)) {
            return;
        }
        UnsignedCall call =
                sizer.call(List.of(purpose), encoder.withdraw(terms, to), MinimumGasLimits.WITHDRAW, NO_HURRY);
        if (queue.hasRoomFor(call.gas())) {
            OptionalLong estimate = account.estimate(call);
            queue.submit(List.of(sizer.raisedTo(estimate, call)));
            // A joint lock's leg is often owed only because its wallet was short of gas, so the estimate has to do.
            if (terms.isJoint() && queue.wants(purpose) && estimate.isPresent()) {
                queue.submit(List.of(call.withGas(Math.min(call.gas(), withMargin(estimate.getAsLong())))));
            }
        }
    }

    private void submitIfRoom(UnsignedCall call) {
        if (queue.hasRoomFor(call.gas())) {
            queue.submit(List.of(sizer.estimated(call)));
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
}
