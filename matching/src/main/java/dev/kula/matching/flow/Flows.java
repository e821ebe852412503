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
record Flows(IntFunction<BigInteger> onLink, boolean optimal) {
    static Flows best(Network network, long seed, BooleanSupplier outOfTime) {
        List<Objective> ranked = Objective.ranked(network);
        boolean narrow = network.total >= 0
                && network.total < Long.MAX_VALUE / (network.arcs() + 1)
                && ranked.stream().allMatch(objective -> objective.bits() <= PrimalDual.COST_BITS);
        return narrow ? inStages(network, ranked, seed, outOfTime) : new WideFlows(network, outOfTime).minimise(ranked);
    }

    private static Flows inStages(Network network, List<Objective> ranked, long seed, BooleanSupplier outOfTime) {
        long[] flow = new long[network.arcs()];
        IntFunction<BigInteger> onLink = link -> BigInteger.valueOf(flow[link]);
        boolean spreads = OwnerSpread.suits(network);
        Residual open = Residual.of(network);
        for (int stage = 0; stage < ranked.size(); stage++) {
            long[] cost = costs(open, ranked.get(stage));
            if (!new PrimalDual(open).minimise(cost, outOfTime)) {
                if (stage == 0) {
                    Salvage.keepCycles(open);
                    record(open, flow);
                }
                return new Flows(onLink, stage > 0);
            }
            record(open, flow);
            if (spreads || stage + 1 < ranked.size()) {
                open = open.onCycles(cost);
            }
        }
        if (spreads) {
            new OwnerSpread(network, open, flow, seed).run(outOfTime);
            record(open, flow);
        }
        return new Flows(onLink, true);
    }

    private static long[] costs(Residual open, Objective objective) {
        long[] cost = new long[open.size()];
        Arrays.setAll(cost, at -> objective.narrow().applyAsLong(open.arc[at]));
        return cost;
    }

    private static void record(Residual open, long[] flow) {
        for (int at = 0; at < open.size(); at++) {
            flow[open.arc[at]] = open.flow[at];
        }
    }
}
