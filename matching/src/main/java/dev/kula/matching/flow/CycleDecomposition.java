package dev.kula.matching.flow;

import dev.kula.matching.Swap;
import dev.kula.matching.graph.IntList;
import java.math.BigInteger;
import java.util.List;

/** Takes a circulation apart into rings: the very short ones first, and then the shortest through each strand left. */
final class CycleDecomposition {
    private static final int[] LONGEST_BY_PASS = {2, 3, Integer.MAX_VALUE};

    private final FlowSupportGraph strands;
    private final RingSwapBuilder rings;
    private final BreadthFirstFrontier ahead;
    private final BreadthFirstFrontier behind;
    private final IntList cycle = new IntList();
    private final IntList outward = new IntList();

    CycleDecomposition(FlowSupportGraph strands, RingSwapBuilder rings) {
        this.strands = strands;
        this.rings = rings;
        ahead = new BreadthFirstFrontier(strands.nodes, strands.tail, strands.head);
        behind = new BreadthFirstFrontier(strands.nodes, strands.head, strands.tail);
    }

    List<Swap> swaps() {
        for (int longest : LONGEST_BY_PASS) {
            for (int strand = 0; strand < strands.amount.size(); strand++) {
                while (strands.amount.get(strand).signum() > 0 && findCycle(strand, longest)) {
                    peel();
                }
            }
        }
        return rings.shortestFirst();
    }

    private boolean findCycle(int strand, int longest) {
        int from = strands.head.get(strand);
        int to = strands.tail.get(strand);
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
        BigInteger amount = strands.amount.get(cycle.get(0));
        for (int at = 1; at < cycle.size(); at++) {
            amount = amount.min(strands.amount.get(cycle.get(at)));
        }
        for (int at = 0; at < cycle.size(); at++) {
            int strand = cycle.get(at);
            BigInteger left = strands.amount.get(strand).subtract(amount);
            strands.amount.set(strand, left);
            if (left.signum() == 0) {
                ahead.remove(strand);
                behind.remove(strand);
            }
            rings.follow(strands.firstLink.get(strand));
            if (strands.secondLink.get(strand) != FlowSupportGraph.NO_LINK) {
                rings.follow(strands.secondLink.get(strand));
            }
        }
        rings.close(amount);
    }
}
