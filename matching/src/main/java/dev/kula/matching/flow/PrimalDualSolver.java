package dev.kula.matching.flow;

import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * Min-cost circulation in 64 bits. It fills every step that pays, and then returns the excess that this leaves at some
 * nodes to those left short, along cheapest paths. Rounds of {@link NodePotentials} and {@link PushRelabel} alternate, and large
 * costs come in a few bits at a time (Ahuja, Magnanti and Orlin, <i>Network Flows</i>, 9.8 and 10.3).
 */
final class PrimalDualSolver {
    /** Costs of this size leave room for the sum along any path. */
    static final int COST_BITS = 36;

    private static final int FIRST_BITS = 3;
    private static final int BITS_A_SCALE = 2;

    private final ResidualNetwork residual;
    private final ResidualAdjacency adjacency;
    private final long[] excess;
    private final NodePotentials prices;
    private final PushRelabel pushes;

    PrimalDualSolver(ResidualNetwork residual) {
        this.residual = residual;
        adjacency = new ResidualAdjacency(residual);
        excess = new long[adjacency.nodes];
        prices = new NodePotentials(adjacency, excess);
        pushes = new PushRelabel(adjacency, excess, prices);
    }

    /**
     * Changes the flows by the cheapest circulation, and each cost to its reduced cost. All rooms and flows together
     * must fit a long.
     *
     * @return false if time ran out, which leaves the flows within their limits but out of balance
     */
    boolean minimise(long[] cost, BooleanSupplier outOfTime) {
        gatherCosts(cost);
        int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(largestSaving(cost)) - FIRST_BITS);
        boolean balanced = solveScale(cost, shift, outOfTime);
        while (balanced && shift > 0) {
            int bits = Math.min(shift, BITS_A_SCALE);
            shift -= bits;
            prices.scaleUp(bits);
            balanced = solveScale(cost, shift, outOfTime);
        }
        adjacency.save();
        Arrays.setAll(cost, arc -> prices.reducedCost(residual.tail[arc], adjacency.forward[arc]));
        return balanced;
    }

    /** If a node has one way out, moves the best saving of its incoming arcs onto that arc. The first pass then fills that one arc and not all the others. */
    private void gatherCosts(long[] cost) {
        int[] exits = new int[adjacency.nodes];
        long[] least = new long[adjacency.nodes];
        for (int arc = 0; arc < cost.length; arc++) {
            exits[residual.tail[arc]]++;
            if (residual.flow[arc] == 0) {
                least[residual.head[arc]] = Math.min(least[residual.head[arc]], cost[arc]);
            }
        }
        Arrays.setAll(least, node -> exits[node] == 1 ? least[node] : 0);
        for (int arc = 0; arc < cost.length; arc++) {
            cost[arc] += least[residual.tail[arc]] - least[residual.head[arc]];
        }
    }

    private long largestSaving(long[] cost) {
        long largest = 0;
        for (int arc = 0; arc < cost.length; arc++) {
            if ((cost[arc] < 0 ? residual.room[arc] : residual.flow[arc]) > 0) {
                largest = Math.max(largest, Math.abs(cost[arc]));
            }
        }
        return largest;
    }

    private boolean solveScale(long[] cost, int shift, BooleanSupplier outOfTime) {
        for (int arc = 0; arc < cost.length; arc++) {
            int step = adjacency.forward[arc];
            prices.setCost(step, cost[arc] >> shift);
            long reduced = prices.reducedCost(residual.tail[arc], step);
            if (reduced != 0) {
                long amount = reduced < 0 ? adjacency.room[step] : -adjacency.room[adjacency.opposite[step]];
                adjacency.push(step, amount);
                excess[residual.tail[arc]] -= amount;
                excess[residual.head[arc]] += amount;
            }
        }
        while (prices.update()) {
            if (outOfTime.getAsBoolean()) {
                return false;
            }
            pushes.run();
        }
        return true;
    }
}
