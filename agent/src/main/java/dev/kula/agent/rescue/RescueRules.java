package dev.kula.agent.rescue;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockTerms;

/**
 * Rule 15 of docs/protocol.md: junk never delays a real claim, crowds it out or prices it out.
 *
 * <p>The class is open only so that tests can break one part at a time and show that funds are then lost.
 */
public class RescueRules {
    /**
     * Junk is sent in a later transaction than a real claim. In one batch, the junk could make the real claim
     * unaffordable.
     */
    boolean waitsForRealClaims(RescuePriority priority) {
        return priority.compareTo(RescuePriority.LISTED) > 0;
    }

    /** A payment that is worth more than its gas is exempt from the quota, so earlier dust cannot block it. */
    boolean needsQuota(boolean isWorthItsGas) {
        return !isWorthItsGas;
    }

    /**
     * The Htlc trusts an NFT contract to say who sent a token. An unlisted contract may lie, so only the transaction's
     * sender is proof.
     */
    boolean provesSender(Address transactionSender, LockTerms lock) {
        return transactionSender.equals(lock.sender());
    }
}
