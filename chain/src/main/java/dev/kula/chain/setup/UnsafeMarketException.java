package dev.kula.chain.setup;

/** A coordinator's description of its market is false, or its terms would put a party's funds at risk. */
public final class UnsafeMarketException extends RuntimeException {
    UnsafeMarketException(String reason) {
        super("refusing this market: " + reason);
    }
}
