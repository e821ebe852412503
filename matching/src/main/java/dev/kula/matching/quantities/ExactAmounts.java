package dev.kula.matching.quantities;

import dev.kula.matching.Swap;
import dev.kula.matching.index.CapacityLedger;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fixes the amounts of rings in integers of any size, against the exact limits, and writes them out as swaps. */
final class ExactAmounts {
    private final CapacityLedger ledger;
    private final Map<QuantityRing, BigInteger> amounts = new LinkedHashMap<>();

    ExactAmounts(CapacityLedger market) {
        ledger = market.copy();
    }

    /** What is left of each limit, approximately. */
    double[] capacity() {
        return LineLimits.capacity(ledger);
    }

    /** Adds what fits of each amount, and then lets each ring take up what rounding has left over. */
    void add(List<RingWithAmount> rings) {
        List<RingWithAmount> sorted =
                rings.stream().sorted(RingWithAmount.LARGEST_FIRST).toList();
        // Small amounts are exact and go first, so that the large ones absorb the error.
        for (RingWithAmount each : sorted.reversed()) {
            add(each.ring(), new BigDecimal(each.amount()).toBigInteger().max(least(each.ring())));
        }
        sorted.forEach(each -> add(each.ring(), null));
    }

    List<Swap> swaps() {
        List<Swap> swaps = new ArrayList<>();
        amounts.forEach((ring, amount) -> swaps.add(ledger.index().swap(ring.path(), leg -> amount)));
        return swaps.reversed();
    }

    private void add(QuantityRing ring, @Nullable BigInteger most) {
        BigInteger room = ledger.mostOnEveryLeg(ring.path());
        BigInteger amount = most == null ? room : room.min(most);
        if (amount.signum() > 0 && (amounts.containsKey(ring) || amount.compareTo(least(ring)) >= 0)) {
            amounts.merge(ring, amount, BigInteger::add);
            for (int line : ring.path()) {
                ledger.spend(line, amount);
            }
        }
    }

    private BigInteger least(QuantityRing ring) {
        return ring.least() == 1
                ? BigInteger.ONE
                : Arrays.stream(ring.path())
                        .mapToObj(ledger.index()::leastInRing)
                        .reduce(BigInteger.ONE, BigInteger::max);
    }
}
