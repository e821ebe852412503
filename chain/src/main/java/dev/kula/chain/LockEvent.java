package dev.kula.chain;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import java.util.List;

/** A log of the Htlc. */
public sealed interface LockEvent {
    SourceTransaction origin();

    /** A lock was made. The swap id is a label that its sender chose: good for finding the lock, and proof of nothing. */
    record Locked(SourceTransaction origin, LockTerms terms, Bytes32 swap) implements LockEvent {}

    /** A claim published every secret of a hashlock. */
    record Revealed(SourceTransaction origin, Bytes32 hashlock, List<Secret> secrets) implements LockEvent {}

    /** Something that befell a lock after it was made. */
    sealed interface Outcome extends LockEvent {
        Bytes32 lock();
    }

    /** The lock is its recipient's. */
    record Claimed(SourceTransaction origin, Bytes32 lock) implements Outcome {}

    /** The lock is its sender's again. */
    record Refunded(SourceTransaction origin, Bytes32 lock, boolean waived) implements Outcome {}

    /** The payout failed, and waits for its owner to withdraw it. */
    record Owed(SourceTransaction origin, Bytes32 lock) implements Outcome {}

    /** The owner took a payout that had failed. */
    record Withdrawn(SourceTransaction origin, Bytes32 lock) implements Outcome {}
}
