package dev.kula.coordinator.store;

import org.jspecify.annotations.Nullable;

/** The database could not be opened, read or written. A write that fails is stored whole or not at all. */
public final class StorageException extends RuntimeException {
    /** What clients are told, since the exception's own message may name the database's host and user. */
    public static final String IN_PUBLIC = "the database does not answer";

    StorageException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
