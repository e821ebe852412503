package dev.kula.matching.quantities;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * The paths that leave a root, or those that enter it, grown one offer at a time. A label stands for a path and lies at
 * the hub where it ends. A layer scans a bounded number of arcs, so that a search costs the same in any size of market.
 */
final class PathTree {
    static final int NONE = -1;
    private static final int FEWEST_ARCS_PER_LABEL = 12;

    private final QuantityNetwork network;
    private final LineLimits lines;
    private final ArcAdjacency entering;
    private final ArcAdjacency leaving;
    /** By hub: the last label to reach it. Each label's {@link #olders} entry is the one before it there. */
    final int[] newestAt;

    int[] hubs = new int[64];
    int[] parents = new int[64];
    int[] olders = new int[64];
    int[] linesIn = new int[64];
    int[] linesOut = new int[64];
    int[] legs = new int[64];
    double[] gains = new double[64];
    private long[] order = new long[64];
    private int size;
    private int layerStart;
    private long work;

    /** A forward tree leaves offers by their give lines, and a reverse one by their want lines. */
    PathTree(QuantityNetwork network, QuantityNetwork.LineArcs out, QuantityNetwork.LineArcs in) {
        this.network = network;
        lines = network.lines();
        leaving = out.byOffer();
        entering = in.byHub();
        newestAt = new int[network.hubs()];
        Arrays.fill(newestAt, NONE);
    }

    void plant(int root, IntToDoubleFunction gainOf) {
        for (int label = 0; label < size; label++) {
            newestAt[hubs[label]] = NONE;
        }
        size = 0;
        layerStart = 0;
        leave(root, NONE, NONE, 0, gainOf, true);
    }

    /** Extends the last layer's paths of under {@code maxLegs}: all of them if the breadth allows, else the best. */
    void grow(int maxLegs, int breadth, IntToDoubleFunction gainOf, SplittableRandom random) {
        int count = 0;
        long arcs = 0;
        for (int label = layerStart; label < size; label++) {
            if (legs[label] < maxLegs) {
                int bits = Float.floatToIntBits((float) (-gains[label] / lines.legValue()));
                order[count++] = (long) (bits ^ (bits >> 31 >>> 1)) << 32 | label;
                arcs += entering.count(hubs[label]);
            }
        }
        layerStart = size;
        boolean everything = arcs <= breadth;
        if (!everything) {
            Arrays.sort(order, 0, count);
        }
        int left = breadth;
        for (int rank = 0; rank < count && left > 0; rank++) {
            int label = (int) order[rank];
            int all = entering.count(hubs[label]);
            int scanned = everything ? all : Math.min(all, Math.max(FEWEST_ARCS_PER_LABEL, left / (count - rank)));
            int offset = scanned < all ? random.nextInt(all) : 0;
            for (int step = offset; step < offset + scanned; step++) {
                enter(
                        label,
                        entering.first[hubs[label]] + (step < all ? step : step - all),
                        gainOf,
                        size < breadth / 2);
            }
            left -= scanned;
        }
        work += breadth - left;
    }

    private void enter(int label, int arc, IntToDoubleFunction gainOf, boolean keepAll) {
        int line = entering.line[arc];
        double gain = gainOf.applyAsDouble(line);
        if (gain > Double.NEGATIVE_INFINITY && mayTrade(label, line) && !passes(label, entering.far[arc])) {
            leave(entering.far[arc], label, line, gains[label] + gain, gainOf, keepAll);
        }
    }

    /** While the tree is small it also keeps paths that another beats, since that one may prove unable to close. */
    private void leave(int offer, int parent, int lineIn, double gainIn, IntToDoubleFunction gainOf, boolean keepAll) {
        work += leaving.count(offer);
        for (int arc = leaving.first[offer]; arc < leaving.first[offer + 1]; arc++) {
            double gain = gainIn + gainOf.applyAsDouble(leaving.line[arc]);
            int hub = leaving.far[arc];
            int length = (parent == NONE ? 0 : legs[parent]) + network.legs(hub);
            int rival = newestAt[hub];
            if (gain > Double.NEGATIVE_INFINITY
                    && (keepAll || rival == NONE || gain > gains[rival] || length < legs[rival])) {
                makeRoom();
                hubs[size] = hub;
                parents[size] = parent;
                olders[size] = rival;
                linesIn[size] = lineIn;
                linesOut[size] = leaving.line[arc];
                legs[size] = length;
                gains[size] = gain;
                newestAt[hub] = size++;
            }
        }
    }

    private void makeRoom() {
        if (size == hubs.length) {
            hubs = Arrays.copyOf(hubs, 2 * size);
            parents = Arrays.copyOf(parents, 2 * size);
            olders = Arrays.copyOf(olders, 2 * size);
            linesIn = Arrays.copyOf(linesIn, 2 * size);
            linesOut = Arrays.copyOf(linesOut, 2 * size);
            legs = Arrays.copyOf(legs, 2 * size);
            gains = Arrays.copyOf(gains, 2 * size);
            order = Arrays.copyOf(order, 2 * size);
        }
    }

    /** Whether the path's last offer may trade with this line. Their hub already keeps to both sides' counterparties. */
    boolean mayTrade(int label, int line) {
        return lines.index.owner(lines.index.offerOf(linesOut[label])) != lines.index.owner(lines.index.offerOf(line))
                || network.legs(hubs[label]) == 0;
    }

    boolean passes(int label, int offer) {
        for (int step = label; step != NONE; step = parents[step]) {
            if (lines.index.offerOf(linesOut[step]) == offer) {
                return true;
            }
        }
        return false;
    }

    int size() {
        return size;
    }

    /** The first label of the last layer, which is empty once the tree has stopped growing. */
    int layerStart() {
        return layerStart;
    }

    /** Arcs scanned so far. */
    long work() {
        return work;
    }
}
