package dev.kula.chain;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;

/** Names one lock among those of several chains. The id alone does not: the same Htlc terms have it on every chain. */
public record ChainLockId(ChainId chain, Bytes32 id) {
    public static ChainLockId of(LockTerms leg) {
        return new ChainLockId(leg.chain(), leg.id());
    }
}
