package dev.kula.formats;

import java.nio.file.Path;
import java.util.function.Supplier;

/** Input that the user must mend. The message gives the cause and the mend, and the command exits with status 2. */
public final class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Builds a value from what the user gave, and reports the value's own refusal as bad input. */
    public static <T> T checking(String subject, Supplier<T> value) {
        try {
            return value.get();
        } catch (IllegalArgumentException refusal) {
            throw new BadInputException(subject + ": " + refusal.getMessage(), refusal);
        }
    }

    /** A fault at a line of a file, counted from 1. */
    public BadInputException(Path file, int line, String message) {
        super(file + ":" + line + ": " + message);
    }
}
