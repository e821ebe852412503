package dev.kula.protocol.lock;

import java.time.Instant;

/** One lock as a node shows it, at the newest block and at the newest final block, with those blocks' times. */
public record LockReading(LockState latest, Instant latestTime, LockState finalState, Instant finalTime) {
    /** The reading of a lock whose node has not answered. No rule draws a conclusion from it. */
    public static final LockReading UNKNOWN =
            new LockReading(LockState.NONE, Instant.EPOCH, LockState.NONE, Instant.EPOCH);

    public boolean isFinallyLocked() {
        return finalState == LockState.LOCKED && latest == LockState.LOCKED;
    }

    /** Whether the recipient can never be paid: the lock is over or past its deadline, and was not claimed. */
    public boolean canNeverPay(LockTerms lock) {
        return finalState != LockState.CLAIMED && (isOver(lock) || !finalTime.isBefore(lock.deadline()));
    }

    /**
     * Whether the lock's state can never change again. One that was never made is over once the contract stops
     * accepting it.
     */
    public boolean isOver(LockTerms lock) {
        return finalState.isClosed() || (finalState == LockState.NONE && !finalTime.isBefore(lock.lockBy()));
    }

    public boolean isClaimable(Instant deadline) {
        return latest == LockState.LOCKED && latestTime.isBefore(deadline);
    }

    public boolean isExpired(Instant deadline) {
        return latest == LockState.LOCKED && !latestTime.isBefore(deadline);
    }
}
