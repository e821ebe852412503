package dev.kula.protocol.lock;

/** The life of a lock id, in the order of the contract's own enum. It closes once. */
public enum LockState {
    NONE,
    LOCKED,
    CLAIMED,
    REFUNDED;

    public boolean isClosed() {
        return this == CLAIMED || this == REFUNDED;
    }
}
