package dev.kula.bench.peers;

/** A peer's model cannot hold this market. The message says why. */
public final class UnsupportedMarketException extends RuntimeException {
    UnsupportedMarketException(String reason) {
        super(reason);
    }
}
