package dev.kula.matching.flow;

/** One side of every offer, the gives or the wants, numbered in the market's order. */
final class Lines {
    /** By offer, with one more entry for the end. */
    final int[] first;

    final int[] offer;
    final int[] asset;

    /** In the form of {@link PackedAmounts}. */
    final long[] max;

    Lines(int offers, int lines) {
        first = new int[offers + 1];
        offer = new int[lines];
        asset = new int[lines];
        max = new long[lines];
    }

    int size() {
        return offer.length;
    }
}
