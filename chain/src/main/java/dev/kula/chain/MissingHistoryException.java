package dev.kula.chain;

/** The nodes have pruned the logs that were asked for. Trying again will not help, but newer blocks can be searched. */
public final class MissingHistoryException extends ChainException {
    public MissingHistoryException(String message) {
        super(message);
    }
}
