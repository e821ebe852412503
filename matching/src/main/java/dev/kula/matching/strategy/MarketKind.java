package dev.kula.matching.strategy;

import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import dev.kula.matching.partition.MarketPartition;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The kinds of market that call for different searches. An offer <i>barters</i> if all its lines have the same worth for a
 * base unit, so that it gives as many units as it receives.
 */
public enum MarketKind {
    /** Every offer barters one unit of one asset, from a stock of its own. */
    SINGLE_ITEMS,
    /** Every offer barters. With no cap, single items need no search of their own, and count as this too. */
    QUANTITIES,
    /** Most offers can trade by barter alone, and some have rates. */
    MOSTLY_BARTER,
    RATES;

    public static MarketKind of(CapacityLedger market, boolean hasCap) {
        MarketIndex index = market.index();
        if (IntStream.range(0, index.lines()).allMatch(line -> isBarter(index, line))) {
            return hasCap && hasOnlySingleItems(market) ? SINGLE_ITEMS : QUANTITIES;
        }
        long withABarterWant = IntStream.range(0, index.offers())
                .filter(offer -> hasBarterWant(index, offer))
                .count();
        // The count comes first because it is cheap, and rules out a book of limit orders.
        boolean isMostlyBarter = 2 * withABarterWant > index.offers()
                && 2
                                * barterParts(market).stream()
                                        .mapToLong(part -> part.index().offers())
                                        .sum()
                        > withABarterWant;
        return isMostlyBarter ? MOSTLY_BARTER : RATES;
    }

    /** What can trade by barter alone. */
    static List<CapacityLedger> barterParts(CapacityLedger market) {
        return MarketPartition.parts(market, line -> isBarter(market.index(), line));
    }

    /** Whether the line has the worth of its offer's first give, and that is above zero. */
    static boolean isBarter(MarketIndex index, int line) {
        BigDecimal worth = index.line(index.firstLine(index.offerOf(line))).worth();
        return worth.signum() > 0 && index.line(line).worth().compareTo(worth) == 0;
    }

    private static boolean hasBarterWant(MarketIndex index, int offer) {
        for (int want = index.firstWant(offer); want < index.endLine(offer); want++) {
            if (isBarter(index, want)) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasOnlySingleItems(CapacityLedger market) {
        MarketIndex index = market.index();
        // Each give is spent from a copy, which shows whether a holding is enough for all that draw on it.
        CapacityLedger rest = market.copy();
        for (int offer = 0; offer < index.offers(); offer++) {
            int give = index.firstLine(offer);
            if (index.firstWant(offer) != give + 1
                    || !market.mostToGive(give).equals(BigInteger.ONE)
                    || !rest.isOpen(give)
                    || !index.leastInRing(give).equals(BigInteger.ONE)) {
                return false;
            }
            rest.spend(give, BigInteger.ONE);
        }
        return IntStream.range(0, index.lines())
                .allMatch(line -> index.line(line).min().bitLength() <= 1);
    }
}
