package dev.kula.agent.settle;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockSignature;
import java.util.Optional;

/** Durable storage for the wallet's signatures of joint locks, and for the gas that those locks may have cost it. */
public interface SignatureStore {
    /**
     * Returns only once the signature is durable.
     *
     * @param approvalGas what its approvals count against the swap's offers if the lock is never made
     */
    void save(Bytes32 swap, LockSignature signature, long approvalGas);

    Optional<LockSignature> find(Bytes32 lock);

    /** Records that the wallet has sent the lock itself, with this gas limit. */
    void noteSentLock(Bytes32 lock, long gas);

    boolean hasSentLock(Bytes32 lock);
}
