package dev.kula.coordinator.store;

/**
 * The right to chair, which ends with the database session that took it.
 *
 * @param term higher than that of any earlier chair
 * @param storage writes through that very session, so a chair that has been replaced can store nothing
 */
public record PrimaryLease(long term, Storage storage) {
    /** Says whether the lease still holds, and keeps it from lapsing. Call it at least once a second. */
    public boolean renew() {
        return storage.answersAsChair();
    }

    /** Frees the chair for another. */
    public void resign() {
        storage.resign();
    }
}
