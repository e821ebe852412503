package dev.kula.matching.quantities;

import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.util.List;

/**
 * What every stage of the search works on.
 *
 * @param capacity each limit, approximately; not to be changed
 * @param cap the most legs in a ring
 */
@SuppressWarnings("ArrayRecordComponent")
record QuantityProblem(QuantityNetwork network, double[] capacity, int cap, TimeBudget budget, BigDecimal bound) {
    LineLimits lines() {
        return network.lines();
    }

    /** A packing of as much of each lot, in turn, as fits. */
    QuantityPacking pack(List<RingWithAmount> lots) {
        QuantityPacking packing = new QuantityPacking(lines(), capacity);
        lots.forEach(lot -> packing.addUpTo(lot.ring(), lot.amount()));
        packing.keep();
        return packing;
    }

    QuantityProblem within(double[] otherCapacity) {
        return new QuantityProblem(network, otherCapacity, cap, budget, bound);
    }

    /** Whether nothing is left to gain. At the bound, a search may still serve higher priorities. */
    boolean isSolvedBy(double value) {
        return !lines().hasPriorities && value >= bound.doubleValue() * (1 - 1e-13);
    }

    void report(double value) {
        budget.report(Math.min(value, bound.doubleValue()), bound);
    }
}
