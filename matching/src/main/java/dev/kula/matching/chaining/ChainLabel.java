package dev.kula.matching.chaining;

import org.jspecify.annotations.Nullable;

/**
 * A chain of links between the root and one offer. It holds what the paper keeps in its Pred and Asset arrays.
 *
 * @param parent the label one step nearer the root; null at the root
 * @param parentLine with {@code line}, the two ends of the last link: the parent's, and this offer's
 * @param legs the links of the chain that are not relays
 * @param earlier the label that this offer had before, whose chain is no longer but has a worse rate
 */
record ChainLabel(
        int offer,
        @Nullable ChainLabel parent,
        int parentLine,
        int line,
        int legs,
        ChainCapacity reach,
        @Nullable ChainLabel earlier) {
    static ChainLabel root(int offer) {
        return new ChainLabel(offer, null, -1, -1, 0, ChainCapacity.ROOT, null);
    }

    boolean passesThrough(int other) {
        for (ChainLabel step = this; step != null; step = step.parent) {
            if (step.offer == other) {
                return true;
            }
        }
        return false;
    }
}
