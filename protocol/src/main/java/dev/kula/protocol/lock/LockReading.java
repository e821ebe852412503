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

    /**
     * Whether the recipient can never claim the lock: it is finally refunded, or finally past its deadline unclaimed.
     */
    public boolean canNeverPay(Instant deadline) {
        return finalState == LockState.REFUNDED || (finalState != LockState.CLAIMED && !finalTime.isBefore(deadline));
    }

    /**
     * Whether the lock's state can never change again. One that was never made is over at its deadline, when the
     * contract stops accepting it.
     */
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
