package dev.kula.matching.chaining;

import org.jspecify.annotations.Nullable;

/** A chain of links between the root and one offer. It holds what the paper keeps in its Pred and Asset arrays. */
final class ChainLabel {
    final int offer;

    /** The label one step nearer the root; null at the root. */
    final @Nullable ChainLabel parent;

    /** The two ends of the last link: the parent's line, and this offer's. */
    final int parentLine;

    final int line;

    /** The links of the chain that are not relays. */
    final int legs;

    final ChainCapacity reach;

    /** The label that this offer had before, whose chain is no longer but has a worse rate. */
    final @Nullable ChainLabel earlier;

    ChainLabel(
            int offer,
            @Nullable ChainLabel parent,
            int parentLine,
            int line,
            int legs,
            ChainCapacity reach,
            @Nullable ChainLabel earlier) {
        this.offer = offer;
        this.parent = parent;
        this.parentLine = parentLine;
        this.line = line;
        this.legs = legs;
        this.reach = reach;
        this.earlier = earlier;
    }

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
