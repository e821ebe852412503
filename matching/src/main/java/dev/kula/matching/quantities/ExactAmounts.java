package dev.kula.matching.quantities;

import dev.kula.matching.Leg;
import dev.kula.matching.Swap;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fixes the amounts of rings in integers of any size, against the exact limits, and writes them out as swaps. */
final class ExactAmounts {
    private final LineLimits lines;
    private final List<@Nullable BigInteger> left;
    private final Map<QuantityRing, BigInteger> amounts = new LinkedHashMap<>();

    ExactAmounts(LineLimits lines) {
        this.lines = lines;
        left = lines.limits();
    }

    /** What is left of each limit, approximately. */
    double[] capacity() {
        return left.stream().mapToDouble(LineLimits::approximate).toArray();
    }

    /** Adds what fits of each lot, and then lets each take up what rounding has left over. */
    void add(List<RingWithAmount> lots) {
        List<RingWithAmount> sorted =
                lots.stream().sorted(RingWithAmount.LARGEST_FIRST).toList();
        // Small amounts are exact and go first, so that the large ones absorb the error.
        for (RingWithAmount lot : sorted.reversed()) {
            add(lot.ring(), new BigDecimal(lot.amount()).toBigInteger().max(least(lot.ring())));
        }
        sorted.forEach(lot -> add(lot.ring(), null));
    }

    List<Swap> swaps() {
        List<Swap> swaps = new ArrayList<>();
        amounts.forEach((ring, amount) -> swaps.add(swap(ring, amount)));
        return swaps.reversed();
    }

    private void add(QuantityRing ring, @Nullable BigInteger most) {
        BigInteger amount = most;
        int[] limits = ring.limits();
        for (int index = 0; index < limits.length; index++) {
            BigInteger free = left.get(limits[index]);
            if (free != null) {
                BigInteger room = ring.draws(index) == 1 ? free : free.divide(BigInteger.valueOf(ring.draws(index)));
                amount = amount == null ? room : amount.min(room);
            }
        }
        if (amount == null
                || amount.signum() == 0
                || (!amounts.containsKey(ring) && amount.compareTo(least(ring)) < 0)) {
            return;
        }
        amounts.merge(ring, amount, BigInteger::add);
        for (int limit : limits) {
            BigInteger free = left.get(limit);
            left.set(limit, free == null ? null : free.subtract(amount));
        }
    }

    private BigInteger least(QuantityRing ring) {
        return ring.least() == 1
                ? BigInteger.ONE
                : Arrays.stream(ring.path()).mapToObj(lines::exactLeast).reduce(BigInteger.ONE, BigInteger::max);
    }

    private Swap swap(QuantityRing ring, BigInteger amount) {
        List<Leg> legs = new ArrayList<>();
        int[] path = ring.path();
        for (int leg = 0; leg < path.length; leg += 2) {
            legs.add(new Leg(
                    id(path[leg]), id(path[leg + 1]), lines.line(path[leg]).asset(), amount));
        }
        // The leader must be an offer that locks something.
        while (legs.getFirst().isRelay()) {
            Collections.rotate(legs, -1);
        }
        return new Swap(legs.getFirst().from(), legs);
    }

    private String id(int line) {
        return lines.offer(lines.offerOf(line)).id();
    }
}
