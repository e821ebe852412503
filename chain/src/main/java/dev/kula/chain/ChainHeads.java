package dev.kula.chain;

import dev.kula.protocol.crypto.Bytes32;
import java.time.Instant;

/**
 * The newest block and the newest final one. Reads name these blocks, so a lagging node fails and cannot return old
 * state.
 */
public record ChainHeads(Block latest, Block finalized) {
    /** A block and its timestamp. */
    public record Block(long number, Bytes32 hash, Instant time) {}
}
