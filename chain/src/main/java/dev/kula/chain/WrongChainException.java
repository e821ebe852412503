package dev.kula.chain;

/** A node serves a different chain or contract from the configured one. Trying again will not help. */
public final class WrongChainException extends ChainException {
    public WrongChainException(String message) {
        super(message);
    }
}
