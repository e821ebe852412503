package dev.kula.matching.amounts;

import dev.kula.matching.Line;
import dev.kula.matching.Swap;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/** Exact amounts for a ring, which is given as the give line and then the want line of each leg. */
public final class RingQuote {
    private final MarketIndex index;
    private final int[] ring;
    private final BigInteger[] amounts;

    private RingQuote(MarketIndex index, int[] ring, BigInteger[] amounts) {
        this.index = index;
        this.ring = ring;
        this.amounts = amounts;
    }

    /** What the ring can carry, or nothing if no amounts fit. The quote holds until something else is spent. */
    public static Optional<RingQuote> of(CapacityLedger ledger, int[] ring) {
        return within(ledger, ring, ledger.index()::leastInRing, ledger::mostToGive)
                .filter(quote -> quote.fitsSharedHoldings(ledger));
    }

    /** The same with other limits on each line, and with no regard to legs that draw on one holding. */
    public static Optional<RingQuote> within(
            CapacityLedger ledger, int[] ring, IntFunction<BigInteger> least, IntFunction<BigInteger> mostToGive) {
        MarketIndex index = ledger.index();
        List<LegLimits> legs = new ArrayList<>();
        for (int at = 0; at < ring.length; at += 2) {
            int give = ring[at];
            int want = ring[at + 1];
            Line received = index.line(ring[(at + ring.length - 1) % ring.length]);
            BigInteger most = mostToGive.apply(give);
            legs.add(new LegLimits(
                    index.asset(index.hubOf(give)),
                    least.apply(give).max(least.apply(want)),
                    most.min(Objects.requireNonNullElse(ledger.left(want), most)),
                    ExchangeRate.of(received.worth(), index.line(give).worth())));
        }
        return RingAmounts.of(legs).map(amounts -> new RingQuote(index, ring, amounts));
    }

    public Swap swap() {
        return index.swap(ring, leg -> amounts[leg]);
    }

    /** Spends the amounts, and then visits every line that may have less room for it. */
    public void spendFrom(CapacityLedger ledger, IntConsumer affected) {
        for (int at = 0; at < ring.length; at++) {
            ledger.spend(ring[at], amounts[at / 2]);
        }
        for (int side = 0; side < 2; side++) {
            for (int at = side; at < ring.length; at += 2) {
                ledger.forEachSharingALimit(ring[at], affected);
            }
        }
    }

    /** Each leg fits its holding, but two legs of a ring may draw on the same one. */
    private boolean fitsSharedHoldings(CapacityLedger ledger) {
        Map<Integer, BigInteger> drawn = new HashMap<>();
        for (int leg = 0; leg < amounts.length; leg++) {
            int holding = ledger.holdingLimit(ring[2 * leg]);
            if (holding != CapacityLedger.NO_LIMIT
                    && drawn.merge(holding, amounts[leg], BigInteger::add).compareTo(ledger.left(holding)) > 0) {
                return false;
            }
        }
        return true;
    }
}
