package dev.kula.matching.rates;

import dev.kula.matching.Swap;
import dev.kula.matching.amounts.DustFilter;
import dev.kula.matching.amounts.Logarithms;
import dev.kula.matching.amounts.RingQuote;
import dev.kula.matching.graph.IntGroups;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;

/** What each trade can still give: exactly for the swaps, and as logarithms for the search. */
final class TradeCapacities {
    /** Logarithms this close count as equal. The exact amounts have the last word. */
    static final double NOISE = 1e-10;

    private final RateNetwork network;
    private final DustFilter dust;
    private final CapacityLedger ledger;
    private final double[] least;
    private final double[] leastTaken;
    private final double[] most;
    private final double[] unitValue;

    TradeCapacities(RateNetwork network, DustFilter dust, int maxLegs, double leastLegValue) {
        this.network = network;
        this.dust = dust;
        ledger = network.ledger.copy();
        MarketIndex index = network.index;
        unitValue = new double[index.hubs()];
        for (int hub = 0; hub < index.hubs(); hub++) {
            BigDecimal price = index.asset(hub).unitPrice();
            unitValue[hub] =
                    index.isRelay(hub) || price.signum() == 0 ? Double.POSITIVE_INFINITY : Logarithms.log10(price);
        }
        least = new double[network.trades()];
        leastTaken = new double[least.length];
        most = new double[least.length];
        // A ring whose every leg is worth less than this is dust.
        double dustLeg = Logarithms.log10(dust.floor()) - StrictMath.log10(maxLegs);
        double smallLeg = StrictMath.log10(leastLegValue);
        for (int trade = 0; trade < least.length; trade++) {
            least[trade] = log(index.leastInRing(network.give[trade]));
            if (dust.covers(index.asset(network.to[trade]))) {
                least[trade] = Math.max(least[trade], dustLeg - unitValue[network.to[trade]]);
            }
            least[trade] = Math.max(least[trade], smallLeg - unitValue[network.to[trade]]);
            leastTaken[trade] = log(index.leastInRing(network.want[trade]));
            update(trade);
        }
    }

    boolean isOpen(int trade) {
        return most[trade] >= least[trade] - NOISE;
    }

    /** The most that the trade gives for what it is paid, or minus infinity if that meets no minimum. */
    double carry(int trade, double paid) {
        double given = Math.min(most[trade], paid + network.gain[trade]);
        return paid >= leastTaken[trade] - NOISE && given >= least[trade] - NOISE ? given : Double.NEGATIVE_INFINITY;
    }

    /** The logarithm of an amount's value; infinite for a relay or a worthless asset, which sets no ring's size. */
    double value(int hub, double amount) {
        return amount + unitValue[hub];
    }

    double value(int trade) {
        return value(network.to[trade], most[trade]);
    }

    /** Spends what a ring of trades can carry and returns its swap; or nothing if no amounts fit, or only dust. */
    Optional<Swap> send(int[] trades) {
        int[] ring = new int[2 * trades.length];
        for (int leg = 0; leg < trades.length; leg++) {
            ring[2 * leg] = network.give[trades[leg]];
            ring[2 * leg + 1] = network.want[trades[(leg + 1) % trades.length]];
        }
        return RingQuote.of(ledger, ring).flatMap(quote -> {
            Swap swap = quote.swap();
            if (dust.isDust(swap)) {
                return Optional.empty();
            }
            quote.spendFrom(ledger, this::updateTradesOf);
            return Optional.of(swap);
        });
    }

    private void updateTradesOf(int line) {
        IntGroups trades = network.index.isGive(line) ? network.byGive : network.byWant;
        for (int at = trades.start[line]; at < trades.start[line + 1] && ledger.left(line) != null; at++) {
            if (isOpen(trades.members[at])) {
                update(trades.members[at]);
            }
        }
    }

    private void update(int trade) {
        most[trade] = log(ledger.mostToGive(network.give[trade]));
        BigInteger wanted = ledger.left(network.want[trade]);
        if (wanted != null) {
            most[trade] = carry(trade, log(wanted));
        }
    }

    private static double log(BigInteger amount) {
        return amount.signum() == 0 ? Double.NEGATIVE_INFINITY : Logarithms.log10(amount);
    }
}
