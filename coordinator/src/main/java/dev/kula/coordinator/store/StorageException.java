package dev.kula.coordinator.store;

/** The database could not be opened, read or written. A write that fails changes nothing. */
public final class StorageException extends RuntimeException {
    StorageException(String message, Throwable cause) {
        super(message, cause);
    }
}
