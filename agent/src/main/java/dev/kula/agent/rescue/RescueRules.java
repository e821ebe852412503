package dev.kula.agent.rescue;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockTerms;

/**
 * Rule 15 of docs/protocol.md: junk never delays a real claim, crowds it out or prices it out.
 *
 * <p>The class is open only so that tests can break one part at a time and show that funds are then lost.
 */
public class RescueRules {
    /** Junk goes in a later transaction than a real claim, which could not be afforded with the junk in its batch. */
    boolean waitsForRealClaims(RescuePriority priority) {
        return priority.compareTo(RescuePriority.LISTED) > 0;
    }

    /** A payment that is worth more than its gas needs no allowance, so no dust that came first can stand in its way. */
    boolean needsAllowance(boolean isWorthItsGas) {
        return !isWorthItsGas;
    }

    /** The Htlc takes an NFT's word for who sent it. For an unlisted one, only the transaction's sender is proof. */
    boolean provesSender(Address transactionSender, LockTerms lock) {
        return transactionSender.equals(lock.sender());
    }
}
