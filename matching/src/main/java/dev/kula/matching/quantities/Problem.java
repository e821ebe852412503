package dev.kula.matching.quantities;

import dev.kula.matching.search.Budget;
import java.math.BigDecimal;
import java.util.List;

/**
 * What every stage of the search works on.
 *
 * @param capacity each limit, approximately; not to be changed
 * @param cap the most legs in a ring
 */
@SuppressWarnings("ArrayRecordComponent")
record Problem(Network network, double[] capacity, int cap, Budget budget, BigDecimal bound) {
    Lines lines() {
        return network.lines();
    }

    /** A packing of as much of each lot, in turn, as fits. */
    Packing pack(List<Lot> lots) {
        Packing packing = new Packing(lines(), capacity);
        lots.forEach(lot -> packing.addUpTo(lot.ring(), lot.amount()));
        packing.keep();
        return packing;
    }

    Problem within(double[] otherCapacity) {
        return new Problem(network, otherCapacity, cap, budget, bound);
    }

    /** Whether nothing is left to gain. At the bound, a search may still serve higher priorities. */
    boolean isSolvedBy(double value) {
        return !lines().hasPriorities() && value >= bound.doubleValue() * (1 - 1e-13);
    }

    void report(double value) {
        budget.report(Math.min(value, bound.doubleValue()), bound);
    }
}
