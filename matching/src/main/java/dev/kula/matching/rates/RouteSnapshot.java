package dev.kula.matching.rates;

import dev.kula.matching.graph.IntGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;

/** The trades that were open at one time, and the best gain by which each hub reaches another through them. Trades only ever close, so an old snapshot overrates the gains and hides no ring. */
final class RouteSnapshot {
    /** The most gains to remember, counted as hubs times targets. */
    private static final int MOST_REMEMBERED = 200_000;

    /** The trades that leave a hub. Those that lead to one hub form a run, which starts with the most generous. */
    static final class OutgoingTrades {
        final int[] trades;
        final int[] endOfRun;

        private OutgoingTrades(int[] trades, RateNetwork network) {
            this.trades = trades;
            endOfRun = new int[trades.length];
            for (int at = trades.length - 1; at >= 0; at--) {
                boolean goesOn = at + 1 < trades.length && network.to[trades[at]] == network.to[trades[at + 1]];
                endOfRun[at] = goesOn ? endOfRun[at + 1] : at + 1;
            }
        }
    }

    private final RateNetwork network;
    private final IntPredicate admitted;
    private final OutgoingTrades[] exits;
    /** By hub: the most generous trade of each run that leads to it. */
    private final IntGroups entries;

    private final Map<Integer, OutgoingTrades> toCounterparties = new HashMap<>();
    private final Map<Integer, List<double[]>> gainsByTarget = new HashMap<>();
    private final int size;
    private long work;

    RouteSnapshot(RateNetwork network, IntPredicate admitted) {
        this.network = network;
        this.admitted = admitted;
        int[] leaves = new int[network.trades()];
        int[] enters = new int[network.trades()];
        int last = -1;
        for (int trade = 0; trade < network.trades(); trade++) {
            boolean isAdmitted = admitted.test(trade);
            boolean startsRun =
                    last < 0 || network.from[last] != network.from[trade] || network.to[last] != network.to[trade];
            leaves[trade] = isAdmitted ? network.from[trade] : -1;
            enters[trade] = isAdmitted && startsRun ? network.to[trade] : -1;
            last = isAdmitted ? trade : last;
        }
        IntGroups leaving = new IntGroups(network.index.hubs(), leaves);
        entries = new IntGroups(network.index.hubs(), enters);
        size = leaving.members.length;
        exits = new OutgoingTrades[network.index.hubs()];
        Arrays.setAll(exits, hub -> new OutgoingTrades(leaving.of(hub), network));
        work = network.trades();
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
    OutgoingTrades after(int giver) {
        int give = network.give[giver];
        return network.index.isRestricted(give)
                ? toCounterparties.computeIfAbsent(give, this::amongCounterparties)
                : exits[network.to[giver]];
    }

    /** Item {@code n} holds, for each hub, the best gain on to the target in at most {@code n} trades. */
    List<double[]> gainsTo(int target, int hops) {
        if (!gainsByTarget.containsKey(target)
                && (long) gainsByTarget.size() * network.index.hubs() > MOST_REMEMBERED) {
            gainsByTarget.clear();
        }
        List<double[]> gains = gainsByTarget.computeIfAbsent(target, absent -> new ArrayList<>());
        if (gains.isEmpty()) {
            double[] there = new double[network.index.hubs()];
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
            for (int at = entries.start[hub];
                    gains[hub] > Double.NEGATIVE_INFINITY && at < entries.start[hub + 1];
                    at++) {
                int trade = entries.members[at];
                further[network.from[trade]] = Math.max(further[network.from[trade]], network.gain[trade] + gains[hub]);
                work++;
            }
        }
        return further;
    }

    private OutgoingTrades amongCounterparties(int give) {
        int[] wants = network.index.candidates(give);
        work += wants.length + Objects.requireNonNull(network.index.counterparties(network.index.offerOf(give))).length;
        int[] trades = Arrays.stream(wants)
                .flatMap(want -> Arrays.stream(network.byWant.of(want)))
                .filter(admitted)
                .sorted()
                .toArray();
        return new OutgoingTrades(trades, network);
    }
}
