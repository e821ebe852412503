package dev.kula.coordinator.api;

/** The server cannot open its port. The message says why, and what to do. */
public final class CannotListenException extends RuntimeException {
    CannotListenException(String message, Throwable cause) {
        super(message, cause);
    }
}
