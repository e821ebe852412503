package dev.kula.matching.rates;

import dev.kula.matching.search.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * A snapshot of some open trades, and of the best gain by which each hub reaches another. Trades only close, so an old
 * snapshot errs on the hopeful side and hides no ring.
 */
final class RouteSnapshot {
    /** Hubs times the targets whose gains are remembered. */
    private static final int MOST_REMEMBERED = 200_000;

    /** Trades that leave a hub, in the network's order, so that each run to one hub starts with its most generous. */
    static final class Exits {
        final int[] trades;
        final int[] endOfRun;

        private Exits(int[] trades, RateNetwork network) {
            this.trades = trades;
            endOfRun = new int[trades.length];
            for (int at = trades.length - 1; at >= 0; at--) {
                boolean goesOn = at + 1 < trades.length
                        && network.trades[trades[at]].to() == network.trades[trades[at + 1]].to();
                endOfRun[at] = goesOn ? endOfRun[at + 1] : at + 1;
            }
        }
    }

    private final RateNetwork network;
    private final IntPredicate admitted;
    private final Exits[] exits;
    private final IntList[] entries;
    private final Map<Integer, Exits> toCounterparties = new HashMap<>();
    private final Map<Integer, List<double[]>> gainsByTarget = new HashMap<>();
    private int size;
    private long work;

    RouteSnapshot(RateNetwork network, IntPredicate admitted) {
        this.network = network;
        this.admitted = admitted;
        IntList[] leaving = RateNetwork.lists(network.hubs());
        entries = RateNetwork.lists(network.hubs());
        TradeArc last = null;
        for (int number = 0; number < network.trades.length; number++) {
            if (admitted.test(number)) {
                TradeArc trade = network.trades[number];
                leaving[trade.from()].add(number);
                if (last == null || last.from() != trade.from() || last.to() != trade.to()) {
                    entries[trade.to()].add(number);
                }
                last = trade;
                size++;
            }
        }
        exits = Arrays.stream(leaving)
                .map(list -> new Exits(list.toArray(), network))
                .toArray(Exits[]::new);
        work = network.trades.length;
    }

    int size() {
        return size;
    }

    /** The steps taken since this was last called. */
    long takeWork() {
        long taken = work;
        work = 0;
        return taken;
    }

    /** The trades that this one might pay. */
    Exits after(TradeArc giver) {
        Set<String> owners = giver.offer().counterparties();
        return owners == null || network.isRelay(giver.to())
                ? exits[giver.to()]
                : toCounterparties.computeIfAbsent(giver.giveLine(), line -> among(owners, giver.to()));
    }

    /** Item {@code n} holds, for each hub, the best gain on to the target in at most {@code n} trades. */
    List<double[]> gainsTo(int target, int hops) {
        if (!gainsByTarget.containsKey(target) && (long) gainsByTarget.size() * network.hubs() > MOST_REMEMBERED) {
            gainsByTarget.clear();
        }
        List<double[]> gains = gainsByTarget.computeIfAbsent(target, absent -> new ArrayList<>());
        if (gains.isEmpty()) {
            double[] there = new double[network.hubs()];
            Arrays.fill(there, Double.NEGATIVE_INFINITY);
            there[target] = 0;
            gains.add(there);
        }
        while (gains.size() <= hops) {
            gains.add(oneFurther(gains.getLast()));
        }
        return gains;
    }

    private double[] oneFurther(double[] gains) {
        double[] further = gains.clone();
        work += gains.length / 8;
        for (int hub = 0; hub < gains.length; hub++) {
            for (int at = 0; gains[hub] > Double.NEGATIVE_INFINITY && at < entries[hub].size(); at++) {
                TradeArc trade = network.trades[entries[hub].get(at)];
                further[trade.from()] = Math.max(further[trade.from()], trade.gain() + gains[hub]);
                work++;
            }
        }
        return further;
    }

    private Exits among(Set<String> owners, int hub) {
        IntList found = new IntList();
        for (String owner : owners) {
            IntList owned = network.ofOwner(owner);
            work += owned.size();
            for (int at = 0; at < owned.size(); at++) {
                if (network.trades[owned.get(at)].from() == hub && admitted.test(owned.get(at))) {
                    found.add(owned.get(at));
                }
            }
        }
        found.sort();
        return new Exits(found.toArray(), network);
    }
}
