package dev.kula.matching.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The best gain of any walk from each hub to one target, by Bellman and Ford, a leg at a time and only when asked. A
 * walk may repeat an offer and ignores owners, so no chain does better.
 */
final class BestRateBounds {
    /** Gains that still rise after this many legs, or turns among relays, are taken to have no bound. */
    private static final int MOST_ROUNDS = 32;

    private final AssetRateGraph graph;
    private final int target;
    private final List<double[]> byLegs = new ArrayList<>();
    private BitSet risen = new BitSet();
    private long work;

    BestRateBounds(AssetRateGraph graph, int target) {
        this.graph = graph;
        this.target = target;
    }

    int target() {
        return target;
    }

    /** The work done so far, in steps of a search. One such step costs about as much as ten here. */
    long work() {
        return work / 10;
    }

    /** Within so many legs, counting those at the hub and at the target. Minus infinity if there is no walk. */
    double within(int legs, int hub) {
        while (byLegs.size() <= Math.min(legs, MOST_ROUNDS) && !isSteady()) {
            addLeg();
        }
        if (legs < byLegs.size()) {
            return byLegs.get(legs)[hub];
        }
        return isSteady() ? byLegs.getLast()[hub] : Double.POSITIVE_INFINITY;
    }

    private boolean isSteady() {
        return byLegs.size() > 1 && risen.isEmpty();
    }

    private void addLeg() {
        double[] gains = new double[graph.index.hubs()];
        if (byLegs.isEmpty()) {
            Arrays.fill(gains, Double.NEGATIVE_INFINITY);
        } else {
            System.arraycopy(byLegs.getLast(), 0, gains, 0, gains.length);
            risen = raise(risen, byLegs.getLast(), gains, 1);
        }
        if (byLegs.size() == graph.index.legsAt(target)) {
            gains[target] = 0;
            risen.set(target);
        }
        BitSet latest = risen;
        for (int round = 0; !latest.isEmpty(); round++) {
            latest = raise(latest, gains, gains, 0);
            if (round > MOST_ROUNDS) {
                latest.stream().forEach(hub -> gains[hub] = Double.POSITIVE_INFINITY);
            }
            risen.or(latest);
        }
        byLegs.add(gains);
        work += gains.length / Byte.SIZE;
    }

    /** Follows arcs backward from some hubs to those whose leg counts as given, and returns the ones that rose. */
    private BitSet raise(BitSet hubs, double[] from, double[] into, int legs) {
        BitSet rose = new BitSet();
        for (int hub = hubs.nextSetBit(0); hub >= 0; hub = hubs.nextSetBit(hub + 1)) {
            work += graph.entering(hub).size();
            for (AssetRateGraph.HubArc arc : graph.entering(hub)) {
                if (graph.index.legsAt(arc.from()) == legs && from[hub] + arc.gain() > into[arc.from()]) {
                    into[arc.from()] = from[hub] + arc.gain();
                    rose.set(arc.from());
                }
            }
        }
        return rose;
    }
}
