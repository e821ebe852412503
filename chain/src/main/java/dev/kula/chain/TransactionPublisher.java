package dev.kula.chain;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import java.util.List;

/**
 * Acts on one chain from one account. Ask for what is due as often as you like: an act that is already on its way is
 * not sent twice, and one that the account or the chain has no room for yet is passed over. Every method blocks, and may throw {@link ChainException}.
 */
public interface TransactionPublisher {
    /** Locks a leg, approving no more than its amount. The swap id only labels the lock in the log. */
    void lock(LockTerms terms, Bytes32 swap);

    /**
     * Claims legs of one swap. This makes every secret public, even if the claim fails. Name the most valuable legs first:
     * if the account cannot pay for all at once, those go first, and the rest when they are asked for again.
     */
    void claim(List<LockTerms> locks, List<Secret> secrets);

    void refund(List<RefundRequest> refunds);

    /** Takes a payout that failed. */
    void withdraw(LockTerms terms, Address to);

    /** Whether a transaction that does this to the lock was signed, and is not yet final or finally replaced. */
    boolean isPending(TransactionPurpose purpose, LockTerms lock);

    /** Keeps the money for claiming this many legs from every lock, refund and withdrawal, until it is called again. */
    void reserveForClaims(int legs);

    /** Reads the balance now, so that it is known once it is final even if the node has pruned that block's state by then. */
    void noteFunds();

    /** Whether the account's final money pays for claiming this many legs even if fees rise, after all that it has signed. */
    boolean canPayForClaims(int legs);

    /** Sends again what was dropped, raises the fees of what is stuck and forgets what is final. Call it every poll. */
    void tend();

    /** Whether everything asked for is final. */
    boolean isIdle();
}
