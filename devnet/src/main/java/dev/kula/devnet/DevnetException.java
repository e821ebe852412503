package dev.kula.devnet;

/** A local chain did not start or did not do as asked. The message is fit to show to a user. */
public final class DevnetException extends RuntimeException {
    DevnetException(String message) {
        super(message);
    }

    DevnetException(String message, Throwable cause) {
        super(message + ": " + cause.getMessage(), cause);
    }
}
