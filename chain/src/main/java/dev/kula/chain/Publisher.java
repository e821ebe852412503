package dev.kula.chain;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import java.util.List;

/**
 * Acts on one chain from one account. Ask for what is due as often as you like: an act that is already on its way is
 * not sent twice. Every method blocks, and may throw {@link ChainException}.
 */
public interface Publisher {
    /** Locks a leg, approving no more than its amount. The swap id only labels the lock in the log. */
    void lock(Terms terms, Bytes32 swap);

    /** Claims legs of one swap. This makes every secret public, even if the claim fails. */
    void claim(List<Terms> locks, List<Secret> secrets);

    void refund(List<Refund> refunds);

    /** Takes a payout that failed. */
    void withdraw(Terms terms, Address to);

    /** Sends again what was dropped, raises the fees of what is stuck and forgets what is final. Call it every poll. */
    void tend();

    /** Whether everything asked for is final. */
    boolean isIdle();
}
