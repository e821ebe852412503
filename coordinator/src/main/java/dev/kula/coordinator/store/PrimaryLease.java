package dev.kula.coordinator.store;

/**
 * The right to act as the primary, which ends with the database session that took it.
 *
 * @param term higher than that of any earlier primary
 * @param storage writes only through that session, so a primary that has been replaced can store nothing
 */
public record PrimaryLease(long term, Storage storage) {
    /** Returns whether the lease still holds, and keeps it from timing out. Call it at least once a second. */
    public boolean renew() {
        return storage.holdsPrimaryLease();
    }

    /** Gives up the lease, so that another coordinator can become the primary. */
    public void resign() {
        storage.resign();
    }
}
