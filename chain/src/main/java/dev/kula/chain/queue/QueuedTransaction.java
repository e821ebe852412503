package dev.kula.chain.queue;

import java.time.Instant;

/** A signed transaction that is not yet final. */
public record QueuedTransaction(long nonce, Call call, Fees fees, String raw, Instant signedAt) {
    @Override
    public String toString() {
        return call + " (nonce " + nonce + ")";
    }
}
