package dev.kula.protocol.lock;

/** The states of a lock, in the order of the contract's own enum. A closed lock never changes again. */
public enum LockState {
    NONE,
    LOCKED,
    CLAIMED,
    REFUNDED;

    public boolean isClosed() {
        return this == CLAIMED || this == REFUNDED;
    }
}
