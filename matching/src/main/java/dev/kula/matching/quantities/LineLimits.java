package dev.kula.matching.quantities;

import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Each line's minimum and value in floating point, and the ledger's limits in base units. */
final class LineLimits {
    /** Priority enters the search as a bonus so small that it only breaks ties. */
    private static final double PRIORITY_BONUS = 1e-9;
    /** Keeps sums finite. The exact amounts are fixed later, and are not held to this. */
    static final double LARGEST = 1e100;

    final MarketIndex index;
    /** Says which shared limits each line draws on. */
    final CapacityLedger ledger;

    final boolean hasPriorities;

    private final double[] least;
    private final double[] gain;
    private final double legValue;

    LineLimits(CapacityLedger ledger) {
        this.ledger = ledger;
        index = ledger.index();
        hasPriorities = index.hasPriorities();
        least = new double[index.lines()];
        gain = new double[index.lines()];
        Arrays.setAll(least, line -> approximate(index.leastInRing(line)));
        Arrays.setAll(
                gain, line -> index.isGive(line) ? 0 : index.unitValue(line).doubleValue());
        legValue = Arrays.stream(gain).filter(value -> value > 0).average().orElse(1);
        IntUnaryOperator rank = index.priorityRanks();
        int levels = IntStream.range(0, index.offers()).map(rank).max().orElse(0) + 1;
        Arrays.setAll(gain, line -> gain[line] * (1 + PRIORITY_BONUS * rank.applyAsInt(index.offerOf(line)) / levels));
    }

    /** About how many base units are left of each limit. */
    static double[] capacity(CapacityLedger ledger) {
        double[] capacity = new double[ledger.limits()];
        Arrays.setAll(capacity, limit -> approximate(ledger.left(limit)));
        for (int line = 0; line < ledger.index().lines(); line++) {
            if (ledger.worthLimit(line) != CapacityLedger.NO_LIMIT) {
                capacity[ledger.worthLimit(line)] = approximate(ledger.unitsUnderWorthLimit(line));
            }
        }
        return capacity;
    }

    private static double approximate(@Nullable BigInteger amount) {
        return amount == null ? Double.POSITIVE_INFINITY : Math.min(LARGEST, amount.doubleValue());
    }

    /** What one base unit into this line adds to the objective; nothing for a give or a relay. */
    double gain(int line) {
        return gain[line];
    }

    /** The mean gain of a want, which sets the scale of prices and temperatures. */
    double legValue() {
        return legValue;
    }

    double least(int line) {
        return least[line];
    }
}
