package dev.kula.chain;

/** A node serves another chain or contract than the configured one. Trying again will not help. */
public final class WrongChainException extends ChainException {
    public WrongChainException(String message) {
        super(message);
    }
}
