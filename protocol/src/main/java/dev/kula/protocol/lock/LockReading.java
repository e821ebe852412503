package dev.kula.protocol.lock;

import java.time.Instant;

/** One lock as a node shows it, at the newest block and at the newest final block, with those blocks' times. */
public record LockReading(LockState latest, Instant latestTime, LockState finalState, Instant finalTime) {
    /** Stands for a lock whose node has not answered: nothing follows from it. */
    public static final LockReading UNKNOWN =
            new LockReading(LockState.NONE, Instant.EPOCH, LockState.NONE, Instant.EPOCH);

    public boolean isFinallyLocked() {
        return finalState == LockState.LOCKED && latest == LockState.LOCKED;
    }

    /** Whether the recipient can never have it: it is finally refunded, or finally past its deadline unclaimed. */
    public boolean canNeverPay(Instant deadline) {
        return finalState == LockState.REFUNDED || (finalState != LockState.CLAIMED && !finalTime.isBefore(deadline));
    }

    /** Whether its state can never change again. The contract takes no lock from its deadline on. */
    public boolean isOver(Instant deadline) {
        return finalState.isClosed() || (finalState == LockState.NONE && !finalTime.isBefore(deadline));
    }

    public boolean isClaimable(Instant deadline) {
        return latest == LockState.LOCKED && latestTime.isBefore(deadline);
    }

    public boolean isExpired(Instant deadline) {
        return latest == LockState.LOCKED && !latestTime.isBefore(deadline);
    }
}
