package dev.kula.protocol.json;

/** JSON that does not describe the value asked for. The message names the field and the cause. */
public final class MalformedJsonException extends IllegalArgumentException {
    private final int line;

    MalformedJsonException(String message, int line) {
        super(message);
        this.line = line;
    }

    /** The line of the error, counted from 1. */
    public int line() {
        return line;
    }
}
