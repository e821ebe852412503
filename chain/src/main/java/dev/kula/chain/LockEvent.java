package dev.kula.chain;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import java.util.List;

/** A decoded log of the Htlc or the JointHtlc. */
public sealed interface LockEvent {
    SourceTransaction origin();

    /**
     * A lock was made that holds this leg. A direct swap is claimed in the same transaction. The swap id is a label that the sender chose, so it helps to find the lock but proves nothing.
     */
    record Locked(SourceTransaction origin, LockTerms terms, Bytes32 swap) implements LockEvent {}

    /** A claim published every secret of a hashlock. */
    record Revealed(SourceTransaction origin, Bytes32 hashlock, List<Secret> secrets) implements LockEvent {}

    /** Something that happened to a lock after it was made. */
    sealed interface Outcome extends LockEvent {
        Bytes32 lock();
    }

    /** The lock was claimed for its recipient. */
    record Claimed(SourceTransaction origin, Bytes32 lock) implements Outcome {}

    /** The lock was refunded to its sender. */
    record Refunded(SourceTransaction origin, Bytes32 lock, boolean waived) implements Outcome {}

    /** The payout of the leg at this {@link LockTerms#position} failed or was left out, and waits to be withdrawn. */
    record Owed(SourceTransaction origin, Bytes32 lock, int position) implements Outcome {}

    /** A payout that was owed has been made. */
    record Withdrawn(SourceTransaction origin, Bytes32 lock, int position) implements Outcome {}
}
