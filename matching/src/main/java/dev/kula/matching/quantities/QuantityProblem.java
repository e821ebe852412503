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

    /** A packing of as much of each ring, in turn, as fits. */
    QuantityPacking pack(List<RingWithAmount> rings) {
        QuantityPacking packing = new QuantityPacking(lines(), capacity);
        rings.forEach(filled -> packing.addUpTo(filled.ring(), filled.amount()));
        packing.keep();
        return packing;
    }

    QuantityProblem within(double[] otherCapacity) {
        return new QuantityProblem(network, otherCapacity, cap, budget, bound);
    }

    /** Whether the search may stop. With priorities it may not, since a result of the same value could serve higher ones. */
    boolean isSolvedBy(double value) {
        return !lines().hasPriorities && value >= bound.doubleValue() * (1 - 1e-13);
    }

    void report(double value) {
        budget.report(Math.min(value, bound.doubleValue()), bound);
    }
}
