package dev.kula.matching.rates;

import dev.kula.matching.Swap;
import dev.kula.matching.amounts.DustFilter;
import dev.kula.matching.amounts.Logarithms;
import dev.kula.matching.amounts.Remaining;
import dev.kula.matching.search.IntList;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;

/** What each trade can still give, exactly for the swaps and as logarithms for the search. */
final class TradeCapacities {
    /** Logarithms this close count as equal. The exact amounts have the last word. */
    static final double NOISE = 1e-10;

    private final RateNetwork network;
    private final DustFilter dust;
    private final Remaining remaining;
    private final double[] least;
    private final double[] leastTaken;
    private final double[] most;
    private final double[] unitValue;

    TradeCapacities(RateNetwork network, DustFilter dust, int hops) {
        this.network = network;
        this.dust = dust;
        remaining = new Remaining(network.market, network.market.offers());
        unitValue = new double[network.hubs()];
        for (int hub = 0; hub < network.hubs(); hub++) {
            BigDecimal price = network.asset(hub).unitPrice();
            unitValue[hub] =
                    network.isRelay(hub) || price.signum() == 0 ? Double.POSITIVE_INFINITY : Logarithms.log10(price);
        }
        least = new double[network.trades.length];
        leastTaken = new double[least.length];
        most = new double[least.length];
        double crumb = Logarithms.log10(dust.floor()) - StrictMath.log10(hops);
        for (int number = 0; number < least.length; number++) {
            TradeArc trade = network.trades[number];
            least[number] = log(remaining.leastToGive(trade.giveLine()));
            if (dust.covers(network.asset(trade.to()))) {
                least[number] = Math.max(least[number], crumb - unitValue[trade.to()]);
            }
            leastTaken[number] = log(trade.want().min().max(BigInteger.ONE));
            update(number);
        }
    }

    boolean isOpen(int trade) {
        return most[trade] >= least[trade] - NOISE;
    }

    /** The most that the trade gives for what it is paid, or minus infinity if that meets no minimum. */
    double carry(int trade, double paid) {
        double given = Math.min(most[trade], paid + network.trades[trade].gain());
        return paid >= leastTaken[trade] - NOISE && given >= least[trade] - NOISE ? given : Double.NEGATIVE_INFINITY;
    }

    /** The logarithm of an amount's value; infinite for a relay or a worthless asset, which sets no ring's size. */
    double value(int hub, double amount) {
        return amount + unitValue[hub];
    }

    double value(int trade) {
        return value(network.trades[trade].to(), most[trade]);
    }

    /** Spends what the ring can carry and returns its swap; or nothing if no amounts fit, or only dust. */
    Optional<Swap> send(int[] ring) {
        int[] gives = new int[ring.length];
        int[] wants = new int[ring.length];
        for (int leg = 0; leg < ring.length; leg++) {
            gives[leg] = network.trades[ring[leg]].giveLine();
            wants[leg] = network.trades[ring[(leg + 1) % ring.length]].wantLine();
        }
        return remaining.quote(gives, wants).flatMap(quote -> {
            Swap swap = quote.swap();
            if (dust.is(swap)) {
                return Optional.empty();
            }
            quote.spend();
            Arrays.stream(ring).forEach(trade -> updateAround(network.trades[trade]));
            return Optional.of(swap);
        });
    }

    private void updateAround(TradeArc trade) {
        updateOpen(network.ofOffer(trade.place()));
        IntList lines = remaining.sharingHolding(trade.giveLine());
        for (int index = 0; index < lines.size(); index++) {
            updateOpen(network.ofGiveLine(lines.get(index)));
        }
    }

    private void updateOpen(IntList trades) {
        for (int index = 0; index < trades.size(); index++) {
            if (isOpen(trades.get(index))) {
                update(trades.get(index));
            }
        }
    }

    private void update(int number) {
        TradeArc trade = network.trades[number];
        most[number] = log(remaining.mostToGive(trade.giveLine()));
        BigInteger wanted = remaining.mostToTake(trade.wantLine());
        if (wanted != null) {
            most[number] = carry(number, log(wanted));
        }
    }

    private static double log(BigInteger amount) {
        return amount.signum() == 0 ? Double.NEGATIVE_INFINITY : Logarithms.log10(new BigDecimal(amount));
    }
}
