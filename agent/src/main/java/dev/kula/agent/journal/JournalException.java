package dev.kula.agent.journal;

/** The journal cannot be opened, read or written. An agent must not act on what it could not record, so it stops. */
public final class JournalException extends RuntimeException {
    public JournalException(String message) {
        super(message);
    }

    public JournalException(String message, Throwable cause) {
        super(message + ": " + cause.getMessage(), cause);
    }
}
