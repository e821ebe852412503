package dev.kula.matching;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one offer has moved on each of its lines, which are numbered gives first. */
final class OfferTotals {
    final Offer offer;

    private final List<Give> gives;
    private final List<Want> wants;

    /** Amounts add up here while they fit, since a large result has a million legs. */
    private final long[] small;

    private BigInteger @Nullable [] large;
    private int lastSwap = -1;

    OfferTotals(Offer offer) {
        this.offer = offer;
        gives = offer.gives();
        wants = offer.wants();
        small = new long[gives.size() + wants.size()];
    }

    int lines() {
        return small.length;
    }

    Line line(int number) {
        return number < gives.size() ? gives.get(number) : wants.get(number - gives.size());
    }

    /** The number of the line that gives the asset, or -1. */
    int giving(String asset) {
        return find(gives, asset, 0);
    }

    /** The number of the line that wants the asset, or -1. */
    int wanting(String asset) {
        return find(wants, asset, gives.size());
    }

    /** Notes that the offer is in a swap, and returns false if that was already noted. */
    boolean joins(int swap) {
        boolean news = lastSwap != swap;
        lastSwap = swap;
        return news;
    }

    void add(int line, BigInteger amount) {
        if (amount.bitLength() < Long.SIZE && amount.longValue() <= Long.MAX_VALUE - small[line]) {
            small[line] += amount.longValue();
            return;
        }
        if (large == null) {
            large = new BigInteger[small.length];
            Arrays.fill(large, BigInteger.ZERO);
        }
        large[line] = large[line].add(amount);
    }

    BigInteger moved(int line) {
        BigInteger moved = BigInteger.valueOf(small[line]);
        return large == null ? moved : moved.add(large[line]);
    }

    private static int find(List<? extends Line> lines, String asset, int first) {
        int hash = asset.hashCode();
        for (int at = 0; at < lines.size(); at++) {
            String name = lines.get(at).asset();
            if (name.hashCode() == hash && name.equals(asset)) {
                return first + at;
            }
        }
        return -1;
    }
}
