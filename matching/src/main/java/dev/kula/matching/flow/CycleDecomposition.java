package dev.kula.matching.flow;

import dev.kula.matching.Swap;
import dev.kula.matching.graph.IntList;
import java.math.BigInteger;
import java.util.List;

/** Takes a circulation apart into rings: first those of two or three arcs, then the shortest through each arc that is left. */
final class CycleDecomposition {
    private static final int[] LONGEST_BY_PASS = {2, 3, Integer.MAX_VALUE};

    private final FlowSupportGraph support;
    private final RingSwapBuilder rings;
    private final BreadthFirstFrontier ahead;
    private final BreadthFirstFrontier behind;
    private final IntList cycle = new IntList();
    private final IntList outward = new IntList();

    CycleDecomposition(FlowSupportGraph support, RingSwapBuilder rings) {
        this.support = support;
        this.rings = rings;
        ahead = new BreadthFirstFrontier(support.nodes, support.tail, support.head);
        behind = new BreadthFirstFrontier(support.nodes, support.head, support.tail);
    }

    List<Swap> swaps() {
        for (int longest : LONGEST_BY_PASS) {
            for (int strand = 0; strand < support.amount.size(); strand++) {
                while (support.amount.get(strand).signum() > 0 && findCycle(strand, longest)) {
                    peel();
                }
            }
        }
        return rings.shortestFirst();
    }

    private boolean findCycle(int strand, int longest) {
        int from = support.head.get(strand);
        int to = support.tail.get(strand);
        ahead.restart(from);
        behind.restart(to);
        int met = from == to ? from : BreadthFirstFrontier.NOT_MET;
        for (int length = 1; met == BreadthFirstFrontier.NOT_MET; length++) {
            if (length == longest || ahead.width() == 0 || behind.width() == 0) {
                return false;
            }
            met = ahead.width() <= behind.width() ? ahead.advance(behind) : behind.advance(ahead);
        }
        outward.clear();
        ahead.trace(met, outward);
        cycle.clear();
        cycle.add(strand);
        for (int at = outward.size() - 1; at >= 0; at--) {
            cycle.add(outward.get(at));
        }
        behind.trace(met, cycle);
        return true;
    }

    private void peel() {
        BigInteger amount = support.amount.get(cycle.get(0));
        for (int at = 1; at < cycle.size(); at++) {
            amount = amount.min(support.amount.get(cycle.get(at)));
        }
        for (int at = 0; at < cycle.size(); at++) {
            int strand = cycle.get(at);
            BigInteger left = support.amount.get(strand).subtract(amount);
            support.amount.set(strand, left);
            if (left.signum() == 0) {
                ahead.remove(strand);
                behind.remove(strand);
            }
            rings.follow(support.firstLink.get(strand));
            if (support.secondLink.get(strand) != FlowSupportGraph.NO_LINK) {
                rings.follow(support.secondLink.get(strand));
            }
        }
        rings.close(amount);
    }
}
