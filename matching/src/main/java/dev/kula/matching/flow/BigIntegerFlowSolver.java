package dev.kula.matching.flow;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Min-cost circulation in numbers of any size, as a series of problems that fit 64 bits. Costs and capacities each come
 * in by their leading bits. The optimum of one problem lies so near the next that whatever is large can be clamped
 * (Tardos, <i>A strongly polynomial minimum cost circulation algorithm</i>, 1985).
 */
final class BigIntegerFlowSolver {
    private final FlowNetwork network;
    private final BooleanSupplier outOfTime;
    private final ResidualNetwork open;
    private final BigInteger[] capacity;
    private final BigInteger[] flow;

    /** A simple cycle has fewer arcs than two to this power, and so has the whole network. */
    private final int sizeBits;

    BigIntegerFlowSolver(FlowNetwork network, BooleanSupplier outOfTime) {
        this.network = network;
        this.outOfTime = outOfTime;
        open = ResidualNetwork.of(network);
        capacity = new BigInteger[open.size()];
        Arrays.setAll(capacity, at -> network.market.limits.exact(network.capacity[open.arc[at]]));
        flow = new BigInteger[open.size()];
        Arrays.fill(flow, BigInteger.ZERO);
        sizeBits = Integer.SIZE - Integer.numberOfLeadingZeros(open.size());
    }

    MinCostFlow minimise(List<FlowObjective> ranked) {
        boolean optimal = minimise(combined(ranked));
        BigInteger[] byArc = new BigInteger[network.arcs()];
        Arrays.fill(byArc, BigInteger.ZERO);
        for (int at = 0; at < flow.length; at++) {
            byArc[open.arc[at]] = flow[at];
        }
        return new MinCostFlow(link -> byArc[link], optimal);
    }

    /** One unit of an objective outweighs all that the later ones can add round a cycle. */
    private BigInteger[] combined(List<FlowObjective> ranked) {
        BigInteger[] cost = new BigInteger[flow.length];
        Arrays.fill(cost, BigInteger.ZERO);
        for (FlowObjective objective : ranked) {
            int shift = objective.bits() + sizeBits + 1;
            Arrays.setAll(
                    cost, at -> cost[at].shiftLeft(shift).add(objective.wide().apply(open.arc[at])));
        }
        return cost;
    }

    private boolean minimise(BigInteger[] cost) {
        int bitsAtOnce = PrimalDualSolver.COST_BITS - sizeBits - 1;
        BigInteger clamp = BigInteger.ONE.shiftLeft(PrimalDualSolver.COST_BITS);
        int shift = Math.max(0, longest(cost) - PrimalDualSolver.COST_BITS);
        while (true) {
            long[] leading = new long[cost.length];
            for (int at = 0; at < cost.length; at++) {
                leading[at] = cost[at].shiftRight(shift)
                        .min(clamp)
                        .max(clamp.negate())
                        .longValue();
            }
            long[] reduced = leading.clone();
            if (!minimise(reduced)) {
                return false;
            }
            if (shift == 0) {
                return true;
            }
            for (int at = 0; at < cost.length; at++) {
                cost[at] = cost[at].add(
                        BigInteger.valueOf(reduced[at] - leading[at]).shiftLeft(shift));
            }
            shift = Math.max(0, shift - bitsAtOnce);
        }
    }

    /** Leaves reduced costs in {@code cost}. */
    private boolean minimise(long[] cost) {
        int amountBits = Long.SIZE - 3 - sizeBits;
        int bitsAtOnce = Math.max(1, amountBits - sizeBits - 2);
        BigInteger clamp = BigInteger.ONE.shiftLeft(amountBits);
        int shift = Math.max(0, longest(capacity) - amountBits);
        while (true) {
            for (int at = 0; at < flow.length; at++) {
                open.room[at] = capacity[at]
                        .subtract(flow[at])
                        .shiftRight(shift)
                        .min(clamp)
                        .longValue();
                open.flow[at] = flow[at].shiftRight(shift).min(clamp).longValue();
            }
            long[] before = open.flow.clone();
            if (!new PrimalDualSolver(open).minimise(cost, outOfTime)) {
                return false;
            }
            for (int at = 0; at < flow.length; at++) {
                flow[at] = flow[at].add(
                        BigInteger.valueOf(open.flow[at] - before[at]).shiftLeft(shift));
            }
            if (shift == 0) {
                return true;
            }
            shift = Math.max(0, shift - bitsAtOnce);
        }
    }

    private static int longest(BigInteger[] numbers) {
        return Arrays.stream(numbers).mapToInt(BigInteger::bitLength).max().orElse(0);
    }
}
