package dev.kula.matching.flow;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;

/**
 * A circulation.
 *
 * @param onLink the flow on each link
 * @param optimal whether its value is proven the most that the network allows
 */
record MinCostFlow(IntFunction<BigInteger> onLink, boolean optimal) {
    static MinCostFlow best(FlowNetwork network, long seed, BooleanSupplier outOfTime) {
        List<FlowObjective> ranked = FlowObjective.ranked(network);
        boolean narrow = network.total >= 0
                && network.total < Long.MAX_VALUE / (network.arcs() + 1)
                && ranked.stream().allMatch(objective -> objective.bits() <= PrimalDualSolver.COST_BITS);
        return narrow
                ? inStages(network, ranked, seed, outOfTime)
                : new BigIntegerFlowSolver(network, outOfTime).minimise(ranked);
    }

    private static MinCostFlow inStages(
            FlowNetwork network, List<FlowObjective> ranked, long seed, BooleanSupplier outOfTime) {
        long[] flow = new long[network.arcs()];
        IntFunction<BigInteger> onLink = link -> BigInteger.valueOf(flow[link]);
        boolean spreads = OwnerCountMaximizer.suits(network);
        ResidualNetwork open = ResidualNetwork.of(network);
        for (int stage = 0; stage < ranked.size(); stage++) {
            long[] cost = costs(open, ranked.get(stage));
            if (!new PrimalDualSolver(open).minimise(cost, outOfTime)) {
                if (stage == 0) {
                    PartialFlowRepair.keepCycles(open);
                    record(open, flow);
                }
                return new MinCostFlow(onLink, stage > 0);
            }
            record(open, flow);
            if (spreads || stage + 1 < ranked.size()) {
                open = open.onCycles(cost);
            }
        }
        if (spreads) {
            new OwnerCountMaximizer(network, open, flow, seed).run(outOfTime);
            record(open, flow);
        }
        return new MinCostFlow(onLink, true);
    }

    private static long[] costs(ResidualNetwork open, FlowObjective objective) {
        long[] cost = new long[open.size()];
        Arrays.setAll(cost, at -> objective.narrow().applyAsLong(open.arc[at]));
        return cost;
    }

    private static void record(ResidualNetwork open, long[] flow) {
        for (int at = 0; at < open.size(); at++) {
            flow[open.arc[at]] = open.flow[at];
        }
    }
}
