package dev.kula.chain;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;

/**
 * Sends lock, claim, refund and withdrawal transactions on one chain from one account. Callers may repeat a request
 * freely: one that is already pending is not sent twice, and one that the account cannot afford or the chain has no
 * room for is skipped. Every method blocks, and may throw {@link ChainException}.
 */
public interface TransactionPublisher {
    /** Locks a leg, approving no more than its amount. The swap id only labels the lock in the log. */
    void lock(LockTerms terms, Bytes32 swap);

    /**
     * Approves an ERC-20 or ERC-721 to the JointHtlc, for the sake of this leg. Approvals overwrite one another, so
     * {@code total} is what all of the account's legs under way need of the leg's asset. It does nothing for an ERC-1155, which can only be approved as a whole.
     */
    void approveJointLock(LockTerms leg, BigInteger total);

    /** Makes a joint lock, or settles a direct swap, with the gas limit that a trial gave. */
    void lock(SignedJointLock lock, long gas);

    /**
     * Claims legs of one swap. This makes every secret public, even if the claim fails. List the most valuable legs
     * first: if the account cannot pay for all at once, those are sent first, and the rest on a later request. A joint
     * lock closes as a whole. Its legs that are not given here, or cannot be paid for, stay owed.
     */
    void claim(List<LockTerms> locks, List<Secret> secrets);

    /** A joint lock closes as a whole here too, and pays out the legs that are given. */
    void refund(List<RefundRequest> refunds);

    /** Makes a payout that is owed. Anyone may send a joint lock's leg to its owner; all else is for the owner to do. */
    void withdraw(LockTerms terms, Address to);

    /** Whether a transaction that does this to the lock was signed, and is not yet final or finally replaced. */
    boolean isPending(TransactionPurpose purpose, LockTerms lock);

    /**
     * Reserves the gas money to claim this many legs. No lock, refund or withdrawal may spend it. Each call replaces
     * the last.
     */
    void reserveForClaims(int legs);

    /**
     * Gives low priority to the claims for these {@linkplain TransactionPurpose purposes} and to every transaction that is
     * no claim, unless {@code kept} is 0. When they raise their fees they leave {@code kept} wei of final money, and they
     * give way to other claims. Each call replaces the last, and leaves {@link #reserveForClaims} as it is, so a rescuer
     * can share an agent's publisher.
     */
    void setLowPriority(Set<String> purposes, BigInteger kept);

    /**
     * Records the balance now, so that it is still known when its block is final and the node has pruned that state.
     */
    void noteFunds();

    /**
     * Whether the account's final balance can pay to claim this many legs at higher fees, after all its pending
     * transactions.
     */
    boolean canPayForClaims(int legs);

    /**
     * The account's money that no reorganisation can take away. If the final block cannot be read, the last one that
     * could stands in for it, or else the block in which this was first asked.
     */
    FinalMoney finalMoney();

    /**
     * Both amounts are in wei.
     *
     * @param balance the lower of the final balance and the newest
     * @param spare what is left if every transaction that is not final costs the most that it can; it may be negative
     * @param isCertain false if another block stood in for the final one
     */
    record FinalMoney(BigInteger balance, BigInteger spare, boolean isCertain) {}

    /** Resends dropped transactions, raises the fees of stuck ones and forgets final ones. Call it on every poll. */
    void tend();

    /** Whether everything asked for is final. */
    boolean isIdle();
}
