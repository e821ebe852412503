package dev.kula.coordinator.store;

import org.jspecify.annotations.Nullable;

/** The database could not be opened, read or written. A write that fails is stored whole or not at all. */
public final class StorageException extends RuntimeException {
    StorageException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
