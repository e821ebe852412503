package dev.kula.matching.flow;

import dev.kula.matching.Want;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.util.Arrays;

/** The limits and values of a barter market, in the longs that the flow solvers work with. */
final class FlowMarket {
    final CapacityLedger ledger;
    final MarketIndex index;
    final PackedAmounts limits = new PackedAmounts();
    final UnitValueTable gains = new UnitValueTable();
    /** By line, in the form of {@link PackedAmounts}. */
    final long[] max;
    /** By offer: the most base units that its maxWorth lets through. */
    final long[] most;
    /** By want: the number of its unit value. */
    final int[] gain;

    private boolean hasMinimums;
    private long largestCost;

    FlowMarket(CapacityLedger ledger) {
        this.ledger = ledger;
        index = ledger.index();
        max = new long[index.lines()];
        most = new long[index.offers()];
        gain = new int[index.lines()];
        BigDecimal[] price = new BigDecimal[index.hubs()];
        Arrays.setAll(
                price,
                hub -> index.isRelay(hub) ? BigDecimal.ZERO : index.asset(hub).unitPrice());
        for (int line = 0; line < index.lines(); line++) {
            max[line] = limits.of(ledger.left(line));
            hasMinimums |= index.line(line).min().bitLength() > 1;
            if (index.line(line) instanceof Want want) {
                gain[line] = gains.number(price[index.hubOf(line)], want.weight());
                largestCost = Math.max(largestCost, want.cost());
            } else {
                most[index.offerOf(line)] = limits.of(ledger.unitsUnderWorthLimit(line));
                hasMinimums |= index.leastInRing(line).bitLength() > 1;
            }
        }
    }

    boolean hasMinimums() {
        return hasMinimums;
    }

    long largestCost() {
        return largestCost;
    }

    boolean givesRelay(int give) {
        return index.isRelay(index.hubOf(give));
    }
}
