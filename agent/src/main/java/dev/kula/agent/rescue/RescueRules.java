package dev.kula.agent.rescue;

import dev.kula.chain.Receipt;
import dev.kula.protocol.lock.Terms;
import java.math.BigInteger;
import java.util.Collection;

/**
 * Rule 15 of docs/protocol.md: junk never delays a real claim, crowds it out or prices it out.
 *
 * <p>The class is open only so that tests can break one part at a time and show that funds are then lost.
 */
public class RescueRules {
    /** Junk goes in a later transaction than a real claim, which could not be afforded with the junk in its batch. */
    boolean waitsForRealClaims(Priority priority) {
        return priority.compareTo(Priority.LISTED) > 0;
    }

    /** Only payments of a like size use up a lock's allowance, so dust that came first never stands in its way. */
    boolean isCrowdedOut(BigInteger units, Collection<BigInteger> admitted, int limit) {
        return admitted.stream()
                        .filter(other -> other.shiftLeft(1).compareTo(units) >= 0)
                        .count()
                >= limit;
    }

    /** The Htlc takes an NFT's word for who sent it. For an unlisted one, only the transaction's sender is proof. */
    boolean provesSender(Receipt receipt, Terms lock) {
        return receipt.sender().equals(lock.sender());
    }
}
