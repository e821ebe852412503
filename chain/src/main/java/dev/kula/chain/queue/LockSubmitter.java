package dev.kula.chain.queue;

import dev.kula.chain.TransactionPurpose;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.SignedJointLock;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** Queues locks and the approvals that they need. */
record LockSubmitter(SenderAccount account, CallEncoder encoder, CallSizer sizer, TransactionQueue queue) {
    /** A lock that reverts, as one of a token that takes a fee does, would only burn more gas. */
    private static final int MOST_LOCK_ATTEMPTS = 2;

    void lock(LockTerms terms, Bytes32 swap) {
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
        UnsignedCall lock = sizer.withDataGas(new UnsignedCall(
                List.of(purpose), encoded.to(), value, encoded.data(), MinimumGasLimits.LOCK, terms.deadline()));
        // A lock cannot be estimated until its approval is mined.
        steps.add(steps.isEmpty() ? sizer.estimated(lock) : lock);
        queue.submit(steps);
    }

    private List<UnsignedCall> approvals(LockTerms terms) {
        BigInteger approved = encoder.allowance(terms);
        List<UnsignedCall> steps = new ArrayList<>();
        // An approval that is left from a failed attempt is reused, so that the lock can be estimated.
        if (!queue.isIdle() || !approved.equals(terms.amount().units())) {
            // USDT and its like refuse to change an allowance that is not zero.
            if (approved.signum() > 0) {
                steps.add(sizer.estimated(approval(terms, BigInteger.ZERO)));
            }
            // After a reset, the approval writes a new slot, which an estimate made now would not see.
            UnsignedCall approval =
                    sizer.estimated(approval(terms, terms.amount().units()));
            steps.add(approved.signum() > 0 ? approval.withGas(2 * approval.gas()) : approval);
        }
        return steps;
    }

    private UnsignedCall approval(LockTerms terms, BigInteger units) {
        List<String> purposes = List.of("approve " + units + " for " + terms.id());
        return sizer.call(purposes, encoder.approve(terms, units), MinimumGasLimits.APPROVE, terms.deadline());
    }

    void approveJointLock(LockTerms leg, BigInteger total) {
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
                sizer.call(List.of(purpose), encoder.approve(leg, total), MinimumGasLimits.APPROVE, leg.lockBy());
        OptionalLong estimate = account.estimate(approval);
        if (estimate.isPresent() || approved.signum() == 0) {
            queue.submit(List.of(sizer.raisedTo(estimate, approval)));
            return;
        }
        // USDT and its like refuse to change an allowance that is not zero. Other tokens are spared the reset, since
        // another joint lock may be about to use that allowance.
        UnsignedCall reset = sizer.call(
                List.of("approve 0" + subject),
                encoder.approve(leg, BigInteger.ZERO),
                MinimumGasLimits.APPROVE,
                leg.lockBy());
        queue.submit(List.of(sizer.estimated(reset), approval.withGas(2 * approval.gas())));
    }

    void approve(List<CallEncoder.Encoded> approvals, Instant deadline) {
        // An approval after a reset writes a new slot, which an estimate made now would not see.
        long floor = approvals.size() * MinimumGasLimits.APPROVE;
        queue.submit(approvals.stream()
                .map(each -> sizer.estimated(sizer.call(List.of("standing approval"), each, floor, deadline)))
                .toList());
    }

    void lock(SignedJointLock lock, long gas) {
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
}
