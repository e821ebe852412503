package dev.kula.matching.quantities;

import dev.kula.matching.index.CapacityLedger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A cycle of legs, each of which moves the same amount. Two rings are equal if their legs are. Immutable. */
final class QuantityRing {
    private final int[] path;
    private final int[] limits;
    private final int hash;
    private final double gain;
    private final double least;

    /** @param legs the give line and then the want line of each leg, in order */
    QuantityRing(LineLimits lines, int[] legs) {
        int start = 0;
        for (int index = 2; index < legs.length; index += 2) {
            start = legs[index] < legs[start] ? index : start;
        }
        path = new int[legs.length];
        int[] drawn = new int[2 * legs.length];
        int count = 0;
        double sum = 0;
        double most = 1;
        for (int index = 0; index < legs.length; index++) {
            int line = legs[(start + index) % legs.length];
            path[index] = line;
            sum += lines.gain(line);
            most = Math.max(most, lines.least(line));
            drawn[count++] = line;
            if (lines.ledger.worthLimit(line) != CapacityLedger.NO_LIMIT) {
                drawn[count++] = lines.ledger.worthLimit(line);
            }
            if (lines.ledger.holdingLimit(line) != CapacityLedger.NO_LIMIT) {
                drawn[count++] = lines.ledger.holdingLimit(line);
            }
        }
        limits = Arrays.copyOf(drawn, count);
        Arrays.sort(limits);
        hash = Arrays.hashCode(path);
        gain = sum;
        least = most;
    }

    /** The give line and then the want line of each leg. Not to be changed. */
    int[] path() {
        return path;
    }

    /** The limits it draws on, sorted. A holding is listed once for each leg that it pays. Not to be changed. */
    int[] limits() {
        return limits;
    }

    /** How often the limit at this index has been listed up to and including it. */
    int draws(int index) {
        int first = index;
        while (first > 0 && limits[first - 1] == limits[index]) {
            first--;
        }
        return index - first + 1;
    }

    /** The value of one base unit sent round. */
    double gain() {
        return gain;
    }

    /** The least amount that keeps every min and minWorth. */
    double least() {
        return least;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof QuantityRing ring && Arrays.equals(path, ring.path);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
