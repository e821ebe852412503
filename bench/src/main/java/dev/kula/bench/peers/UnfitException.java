package dev.kula.bench.peers;

/** A peer's model cannot hold this market. The message says why. */
public final class UnfitException extends RuntimeException {
    UnfitException(String reason) {
        super(reason);
    }
}
