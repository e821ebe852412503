package dev.kula.chain.evm;

import dev.kula.protocol.swap.Proposal;

/**
 * Gas limits. They are fixed because an estimate would show a claim's secrets to the node early, and because a lock
 * cannot be estimated in the block that holds its approval. What a transaction does not use costs nothing.
 */
final class Gas {
    static final long APPROVE = 100_000;
    static final long LOCK = 400_000;
    static final long WITHDRAW = 1_000_000;
    /** Keeps a batch well under the 2^24 gas that EIP-7825 allows a transaction. */
    static final int LEGS_A_BATCH = 32;

    private Gas() {}

    static long close(int legs, int secrets) {
        return 100_000 + 270_000L * legs + 3_000L * secrets;
    }

    static long settle(int outgoing, int incoming) {
        return outgoing * (2 * APPROVE + LOCK + close(1, 0)) + incoming * close(1, Proposal.MOST_SEATS);
    }
}
