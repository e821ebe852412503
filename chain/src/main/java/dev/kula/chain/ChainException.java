package dev.kula.chain;

/** A node did not answer, or refused. Trying again later may work. */
public class ChainException extends RuntimeException {
    public ChainException(String message) {
        super(message);
    }

    public ChainException(String message, Throwable cause) {
        super(message, cause);
    }
}
