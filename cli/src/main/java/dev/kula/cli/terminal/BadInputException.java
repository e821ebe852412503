package dev.kula.cli.terminal;

import java.nio.file.Path;

/** Input that the user must mend. The message gives the cause and the mend, and the command exits with status 2. */
public final class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** A fault at a line of a file, counted from 1. */
    public BadInputException(Path file, int line, String message) {
        super(file + ":" + line + ": " + message);
    }
}
