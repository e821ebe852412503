package dev.kula.matching.rates;

import dev.kula.matching.amounts.Logarithms;
import dev.kula.matching.graph.IntGroups;
import dev.kula.matching.graph.IntList;
import dev.kula.matching.graph.IntSort;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The paper's generalized network. Its nodes are the hubs, and its arcs are <i>trades</i>: an offer takes one of its wants
 * at one hub, and pays one of its gives to another. Trades are numbered by their hubs, then the most generous first, then
 * by priority and by the order of offers.
 */
final class RateNetwork {
    /** Stands for the gain of an offer that asks nothing: above that of any real rate, yet safe to add up. */
    private static final double UNLIMITED = 10_000;
    /** Gains this close may be one rate in two spellings, so priority decides between them. */
    private static final double GAIN_STEP = 1e-12;

    final CapacityLedger ledger;
    final MarketIndex index;
    /** By trade: its two lines, their hubs and their offer. */
    final int[] want;

    final int[] give;
    final int[] from;
    final int[] to;
    final int[] offer;
    /** By trade: the logarithm of the most base units given for each one taken. */
    final double[] gain;

    /** The trades of each want, and of each give. */
    final IntGroups byWant;

    final IntGroups byGive;

    private RateNetwork(CapacityLedger ledger, int[] want, int[] give, double[] gain) {
        this.ledger = ledger;
        this.want = want;
        this.give = give;
        this.gain = gain;
        index = ledger.index();
        from = new int[give.length];
        to = new int[give.length];
        offer = new int[give.length];
        for (int trade = 0; trade < give.length; trade++) {
            from[trade] = index.hubOf(want[trade]);
            to[trade] = index.hubOf(give[trade]);
            offer[trade] = index.offerOf(give[trade]);
        }
        byWant = new IntGroups(index.lines(), want);
        byGive = new IntGroups(index.lines(), give);
    }

    /** With the trades in the order of their offers, which is enough for pricing them. */
    static RateNetwork unsorted(CapacityLedger ledger) {
        MarketIndex index = ledger.index();
        IntList wants = new IntList();
        IntList gives = new IntList();
        for (int each = 0; each < index.offers(); each++) {
            for (int out = index.firstLine(each); out < index.firstWant(each); out++) {
                for (int in = index.firstWant(each); in < index.endLine(each); in++) {
                    if (index.line(out).worth().signum() == 0
                            || index.line(in).worth().signum() > 0) {
                        wants.add(in);
                        gives.add(out);
                    }
                }
            }
        }
        double[] gains = new double[wants.size()];
        Arrays.setAll(
                gains,
                at -> gain(
                        index.line(wants.get(at)).worth(),
                        index.line(gives.get(at)).worth()));
        return new RateNetwork(ledger, wants.toArray(), gives.toArray(), gains);
    }

    static RateNetwork of(CapacityLedger ledger) {
        RateNetwork all = unsorted(ledger);
        int[] order = IntStream.range(0, all.trades()).toArray();
        if (all.index.hasPriorities()) {
            order = IntSort.byKey(order, trade -> ~all.priority(trade));
        }
        order = IntSort.byKey(order, trade -> -Math.round(all.gain[trade] / GAIN_STEP));
        order = IntSort.byKey(order, trade -> (long) all.from[trade] * all.index.hubs() + all.to[trade]);
        return new RateNetwork(
                ledger,
                Arrays.stream(order).map(trade -> all.want[trade]).toArray(),
                Arrays.stream(order).map(trade -> all.give[trade]).toArray(),
                Arrays.stream(order).mapToDouble(trade -> all.gain[trade]).toArray());
    }

    int trades() {
        return give.length;
    }

    long priority(int trade) {
        return index.offer(offer[trade]).priority();
    }

    /** Whether one trade may pay the next, given that they meet at a hub. */
    boolean links(int giver, int taker) {
        return index.mayTrade(offer[giver], offer[taker], to[giver]);
    }

    private static double gain(BigDecimal received, BigDecimal given) {
        return given.signum() == 0 ? UNLIMITED : Logarithms.log10(received) - Logarithms.log10(given);
    }
}
