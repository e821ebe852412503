package dev.kula.bench.simulation;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;

/** What a transaction does, and about how much gas that takes on a real node. */
sealed interface SimulatedCall {
    long PLAIN_GAS = 21_000;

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
            case Approve approve -> 46_000;
            default -> PLAIN_GAS;
        };
    }

    record Lock(LockTerms terms, Bytes32 label) implements SimulatedCall {}

    record Claim(List<LockTerms> locks, List<Secret> secrets) implements SimulatedCall {}

    record Refund(List<RefundRequest> refunds) implements SimulatedCall {}

    /** It only costs gas: the model's locks need no allowance. */
    record Approve() implements SimulatedCall {}

    /** Sets the sender's balance of the chain's coin, as if it had spent or received the difference. */
    record SetBalance(BigInteger wei) implements SimulatedCall {}

    record Nothing() implements SimulatedCall {}
}
