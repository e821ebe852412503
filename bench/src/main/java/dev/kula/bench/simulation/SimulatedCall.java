package dev.kula.bench.simulation;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.lock.SignedJointLock;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a transaction does, and about how much gas that takes on a real node. */
sealed interface SimulatedCall {
    long PLAIN_GAS = 21_000;

    /** The legs are all of the Htlc, or all of one joint lock. */
    static SimulatedCall claim(List<LockTerms> legs, List<Secret> secrets) {
        Optional<JointLock> joint = legs.getFirst().joint();
        return joint.isPresent()
                ? new ClaimJoint(joint.get(), List.copyOf(legs), secrets)
                : new Claim(List.copyOf(legs), secrets);
    }

    static SimulatedCall refund(List<RefundRequest> refunds) {
        RefundRequest first = refunds.getFirst();
        Optional<JointLock> joint = first.terms().joint();
        return joint.isPresent()
                ? new RefundJoint(
                        joint.get(), refunds.stream().map(RefundRequest::terms).toList(), first.waivers())
                : new Refund(List.copyOf(refunds));
    }

    /** A junk token's payout burns all the gas that the contract allows it. */
    private static long payouts(Stream<LockTerms> locks) {
        return PLAIN_GAS
                + locks.mapToLong(
                                lock -> JunkLockAttack.isJunkToken(lock.amount().asset()) ? 245_000 : 55_000)
                        .sum();
    }

    default long gasUsed() {
        return switch (this) {
            case Lock lock -> 130_000;
            case Claim claim -> payouts(claim.locks().stream());
            case Refund back -> payouts(back.refunds().stream().map(RefundRequest::terms));
            case LockJoint(SignedJointLock signed) ->
                60_000 + 70_000L * signed.lock().transfers().size();
            case ClaimJoint claim -> 20_000 + payouts(claim.payouts().stream());
            case RefundJoint back -> 20_000 + payouts(back.payouts().stream());
            case Withdraw owed -> 10_000 + payouts(Stream.of(owed.leg()));
            case Approve approve -> 46_000;
            case ApproveJoint approve -> 46_000;
            default -> PLAIN_GAS;
        };
    }

    record Lock(LockTerms terms, Bytes32 label) implements SimulatedCall {}

    record Claim(List<LockTerms> locks, List<Secret> secrets) implements SimulatedCall {}

    record Refund(List<RefundRequest> refunds) implements SimulatedCall {}

    /** It only costs gas: the Htlc's model needs no allowance. */
    record Approve() implements SimulatedCall {}

    record ApproveJoint(ChainAsset token, BigInteger units) implements SimulatedCall {}

    /** Makes a joint lock, or settles a direct swap. */
    record LockJoint(SignedJointLock signed) implements SimulatedCall {
        @Override
        public String toString() {
            return signed.lock().toString();
        }
    }

    /** Every leg that is not among the payouts stays owed. */
    record ClaimJoint(JointLock lock, List<LockTerms> payouts, List<Secret> secrets) implements SimulatedCall {}

    record RefundJoint(JointLock lock, List<LockTerms> payouts, List<RefundWaiver> waivers) implements SimulatedCall {}

    record Withdraw(LockTerms leg, Address to) implements SimulatedCall {}

    /** Sets the sender's balance of the chain's coin, as if it had spent or received the difference. */
    record SetBalance(BigInteger wei) implements SimulatedCall {}

    record Nothing() implements SimulatedCall {}
}
