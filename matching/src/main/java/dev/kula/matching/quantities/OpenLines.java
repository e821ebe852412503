package dev.kula.matching.quantities;

import java.util.BitSet;

/** Which lines are still open in a packing that only grows. At one bit a line, a large market's fit in the cache. */
final class OpenLines {
    private final LineLimits lines;
    private final QuantityPacking packing;
    private final BitSet open = new BitSet();

    OpenLines(LineLimits lines, QuantityPacking packing) {
        this.lines = lines;
        this.packing = packing;
        for (int line = 0; line < lines.index.lines(); line++) {
            open.set(line, packing.isOpen(line));
        }
    }

    /** Asks for the first ring that fits, or else for the most valuable one. */
    QuantityRingFinder.RingQuery query(int breadth, boolean shortest) {
        return shortest
                ? new QuantityRingFinder.RingQuery(
                        line -> open.get(line) ? 0 : QuantityRingFinder.CLOSED, -1, this::fits, breadth, true)
                : new QuantityRingFinder.RingQuery(this::gain, 0, this::fits, breadth, false);
    }

    /** Closes what has run out among the lines of the ring's offers. */
    void update(QuantityRing ring) {
        int[] path = ring.path();
        for (int leg = 0; leg < path.length; leg += 2) {
            int offer = lines.index.offerOf(path[leg]);
            for (int line = lines.index.firstLine(offer); line < lines.index.endLine(offer); line++) {
                open.set(line, packing.isOpen(line));
            }
        }
    }

    private double gain(int line) {
        return open.get(line) ? lines.gain(line) : QuantityRingFinder.CLOSED;
    }

    /** Also closes the ring's lines if another offer has used up their holding. */
    private boolean fits(QuantityRing ring) {
        boolean fits = packing.room(ring) > 0;
        if (!fits) {
            update(ring);
        }
        return fits;
    }
}
