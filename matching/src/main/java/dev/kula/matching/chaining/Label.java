package dev.kula.matching.chaining;

import org.jspecify.annotations.Nullable;

/** A chain between the root and one offer. It holds what the paper keeps in its Pred and Asset arrays. */
final class Label {
    final int offer;

    /** The label one step nearer the root; null at the root. */
    final @Nullable Label parent;

    /** The two ends of the last link: the parent's line, and this offer's. */
    final int parentLine;

    final int line;

    /** The links of the chain that are not relays. */
    final int legs;

    final Reach reach;

    /** The label that this offer had before, whose chain is no longer but has a worse rate. */
    final @Nullable Label earlier;

    Label(int offer, @Nullable Label parent, int parentLine, int line, int legs, Reach reach, @Nullable Label earlier) {
        this.offer = offer;
        this.parent = parent;
        this.parentLine = parentLine;
        this.line = line;
        this.legs = legs;
        this.reach = reach;
        this.earlier = earlier;
    }

    static Label root(int offer) {
        return new Label(offer, null, -1, -1, 0, Reach.ROOT, null);
    }

    boolean passesThrough(int other) {
        for (Label step = this; step != null; step = step.parent) {
            if (step.offer == other) {
                return true;
            }
        }
        return false;
    }
}
