package dev.kula.matching.quantities;

import dev.kula.matching.Leg;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Cuts an uncapped optimum into capped rings. Only the amount on each line is kept, and not who pays whom. What is left
 * after each ring is still a circulation, so starting with the scarcest offers leaves the rest where short rings abound.
 */
final class UncappedFlowCutter {
    private UncappedFlowCutter() {}

    /** @param until the share of a time limit at which to stop */
    static List<RingWithAmount> cut(
            QuantityProblem problem, List<Leg> uncapped, double until, SplittableRandom random) {
        LineLimits lines = problem.lines();
        Map<String, Integer> offers = HashMap.newHashMap(lines.offers());
        for (int offer = 0; offer < lines.offers(); offer++) {
            offers.put(lines.offer(offer).id(), offer);
        }
        double[] flow = problem.capacity().clone();
        Arrays.fill(flow, 0, lines.size(), 0);
        for (Leg leg : uncapped) {
            for (String id : List.of(leg.from(), leg.to())) {
                int line = lines.firstLine(Objects.requireNonNull(offers.get(id)));
                while (!lines.line(line).asset().equals(leg.asset())) {
                    line++;
                }
                flow[line] += LineLimits.approximate(leg.amount());
            }
        }
        QuantityProblem withinFlow = problem.within(flow);
        QuantityPacking packing = withinFlow.pack(List.of());
        GreedyFill.fill(withinFlow, packing, true, until, random);
        return packing.lots();
    }
}
