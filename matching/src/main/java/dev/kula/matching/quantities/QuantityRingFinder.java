package dev.kula.matching.quantities;

import dev.kula.matching.graph.IntList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds a good ring through an offer, by growing a forward and a reverse tree until they meet. One for each thread. */
final class QuantityRingFinder {
    /** The gain of a line that a ring must not use. */
    static final double CLOSED = Double.NEGATIVE_INFINITY;

    private static final int MOST_MEETINGS_PER_LABEL = 16;

    /**
     * @param gainOf what a line adds to a ring, or {@link #CLOSED}
     * @param floor the gain that a ring must exceed
     * @param fits has the last word on a ring
     * @param breadth arcs scanned in one layer of a tree
     * @param shortest whether to stop at the first layer that closes a ring
     */
    record RingQuery(
            IntToDoubleFunction gainOf, double floor, Predicate<QuantityRing> fits, int breadth, boolean shortest) {}

    private final QuantityNetwork network;
    private final int cap;
    private final SplittableRandom random;
    private final PathTree forward;
    private final PathTree reverse;
    private final IntList path = new IntList();
    private @Nullable QuantityRing best;
    private double bestGain;
    private long work;

    QuantityRingFinder(QuantityNetwork network, int cap, SplittableRandom random) {
        this.network = network;
        this.cap = cap;
        this.random = random;
        forward = new PathTree(network, network.gives(), network.wants());
        reverse = new PathTree(network, network.wants(), network.gives());
    }

    @Nullable
    QuantityRing find(int root, RingQuery query) {
        best = null;
        bestGain = query.floor;
        work += 4;
        forward.plant(root, query.gainOf);
        reverse.plant(root, query.gainOf);
        if (forward.size() == 0 || reverse.size() == 0) {
            return null;
        }
        // The trees share the leg at which they meet, so their lengths add up to one more than the cap.
        int forwardLegs = cap / 2 + 1;
        int reverseLegs = cap - forwardLegs + 1;
        meet(forward, reverse, query);
        while (!isDone(query) && (isGrowing(forward) || isGrowing(reverse))) {
            forward.grow(forwardLegs, query.breadth, query.gainOf, random);
            meet(forward, reverse, query);
            if (!isDone(query)) {
                reverse.grow(reverseLegs, query.breadth, query.gainOf, random);
                meet(reverse, forward, query);
            }
        }
        return best;
    }

    /** Steps spent so far. */
    long work() {
        return work + forward.work() + reverse.work();
    }

    private boolean isDone(RingQuery query) {
        return query.shortest && best != null;
    }

    private static boolean isGrowing(PathTree tree) {
        return tree.layerStart() < tree.size();
    }

    private void meet(PathTree grown, PathTree other, RingQuery query) {
        for (int label = grown.layerStart(); label < grown.size(); label++) {
            int met = other.newestAt[grown.hubs[label]];
            for (int tries = 0; met != PathTree.NONE && tries < MOST_MEETINGS_PER_LABEL; tries++) {
                double gain = grown.gains[label] + other.gains[met];
                if (gain > bestGain) {
                    close(grown == forward ? label : met, grown == forward ? met : label, gain, query);
                }
                met = other.olders[met];
            }
        }
    }

    private void close(int out, int back, double gain, RingQuery query) {
        work += 2;
        int legs = forward.legs[out] + reverse.legs[back] - network.legs(forward.hubs[out]);
        if (legs < 2 || legs > cap || !forward.mayTrade(out, reverse.linesOut[back])) {
            return;
        }
        // Gather the lines against the flow: from the meeting back to the root, and on from the root to the meeting.
        path.clear();
        for (int step = out; step != PathTree.NONE; step = forward.parents[step]) {
            path.add(forward.linesOut[step]);
            if (forward.parents[step] != PathTree.NONE) {
                path.add(forward.linesIn[step]);
            }
        }
        int outward = path.size();
        for (int step = back; step != PathTree.NONE; step = reverse.parents[step]) {
            path.add(reverse.linesOut[step]);
            if (reverse.parents[step] != PathTree.NONE) {
                if (forward.passes(out, network.lines().index.offerOf(reverse.linesOut[step]))) {
                    return;
                }
                path.add(reverse.linesIn[step]);
            }
        }
        int[] inOrder = new int[path.size()];
        Arrays.setAll(inOrder, index -> path.get(index < outward ? outward - 1 - index : index));
        QuantityRing ring = new QuantityRing(network.lines(), inOrder);
        work += inOrder.length;
        if (query.fits.test(ring)) {
            best = ring;
            bestGain = gain;
        }
    }
}
