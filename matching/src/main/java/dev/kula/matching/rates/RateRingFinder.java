package dev.kula.matching.rates;

import dev.kula.matching.rates.RouteSnapshot.OutgoingTrades;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Seeks the best ring through a root, short ones first. It goes depth first, and only where the best gain back to the
 * root still brings the product of multipliers to 1.
 */
final class RateRingFinder {
    private static final double SLACK_IN_HASTE = 1.5e-4;

    private final RateNetwork network;
    private final TradeCapacities capacities;
    private final AttemptPlan plan;
    private final int maxLegs;
    private final int[] path;
    private final boolean[] isOnPath;
    private final Random random;
    private long work;
    private double slack;
    private int steps;

    /** @param hops the most trades in a ring, relays included */
    RateRingFinder(RateNetwork network, TradeCapacities capacities, AttemptPlan plan, int maxLegs, int hops) {
        this.network = network;
        this.capacities = capacities;
        this.plan = plan;
        this.maxLegs = maxLegs;
        path = new int[hops];
        isOnPath = new boolean[network.index.offers()];
        random = new Random(plan.seed());
    }

    /** A search that is behind the clock accepts rings that leave more surplus, and tries fewer. */
    void setHaste(boolean haste) {
        slack = plan.slack() + (haste ? SLACK_IN_HASTE : 0);
        steps = haste ? plan.steps() / 3 : plan.steps();
    }

    long work() {
        return work;
    }

    /** The ring's trades in the order in which they pay each other, from the root. */
    Optional<int[]> find(int root, RouteSnapshot routes, Predicate<int[]> allowed) {
        RootSearch search = new RootSearch(root, routes, allowed);
        path[0] = root;
        isOnPath[network.offer[root]] = true;
        for (int length = 2; length <= path.length && !search.isContent(); length++) {
            search.run(length);
        }
        isOnPath[network.offer[root]] = false;
        work += routes.takeWork();
        return Optional.ofNullable(search.best);
    }

    private final class RootSearch {
        /** A longer ring must be better by this logarithm for each trade more, since each is one more party to wait for. */
        private static final double LENGTH_COST = 0.05;

        private final int root;
        private final RouteSnapshot routes;
        private final Predicate<int[]> allowed;
        private List<double[]> gains = List.of();
        private int length;
        private long stopAt;
        private int @Nullable [] best;
        private double bestCost = Double.POSITIVE_INFINITY;
        private boolean content;

        RootSearch(int root, RouteSnapshot routes, Predicate<int[]> allowed) {
            this.root = root;
            this.routes = routes;
            this.allowed = allowed;
        }

        boolean isContent() {
            return content;
        }

        void run(int ringLength) {
            length = ringLength;
            gains = routes.gainsTo(network.from[root], length - 1);
            stopAt = work + steps;
            if (network.gain[root] + gains.get(length - 1)[network.to[root]] >= -TradeCapacities.NOISE) {
                extend(1, legsOf(root), network.gain[root], capacities.carry(root, Double.POSITIVE_INFINITY));
            }
        }

        /** Starts at a random run of trades, so that a search that is cut short favours no hub. */
        private void extend(int depth, int legs, double gain, double carried) {
            OutgoingTrades exits = routes.after(path[depth - 1]);
            if (exits.trades.length > 0) {
                int start = exits.endOfRun[random.nextInt(exits.trades.length)];
                scan(exits, start, exits.trades.length, depth, legs, gain, carried);
                scan(exits, 0, start, depth, legs, gain, carried);
            }
        }

        private void scan(OutgoingTrades exits, int start, int end, int depth, int legs, double gain, double carried) {
            int giver = path[depth - 1];
            double[] onward = gains.get(length - depth - 1);
            int at = start;
            while (at < end && work++ < stopAt) {
                int trade = exits.trades[at];
                double further = gain + network.gain[trade];
                if (further + onward[network.to[trade]] < -TradeCapacities.NOISE || legs + legsOf(trade) > maxLegs) {
                    at = exits.endOfRun[at];
                    continue;
                }
                at++;
                double given = capacities.carry(trade, carried);
                if (given > Double.NEGATIVE_INFINITY
                        && !isOnPath[network.offer[trade]]
                        && network.links(giver, trade)) {
                    path[depth] = trade;
                    if (depth + 1 < length) {
                        isOnPath[network.offer[trade]] = true;
                        extend(depth + 1, legs + legsOf(trade), further, given);
                        isOnPath[network.offer[trade]] = false;
                    } else if (legs + legsOf(trade) >= 2 && network.links(trade, root)) {
                        consider(further, given);
                    }
                }
            }
        }

        /** A second turn of the ring carries the tightest limit to every trade. */
        private void consider(double gain, double paid) {
            double carried = paid;
            double narrowest = Double.MAX_VALUE;
            for (int at = 0; at < length; at++) {
                carried = capacities.carry(path[at], carried);
                if (carried == Double.NEGATIVE_INFINITY) {
                    return;
                }
                narrowest = Math.min(narrowest, capacities.value(network.to[path[at]], carried));
            }
            boolean tight = plan.ordering() == AttemptPlan.Ordering.LEAST_SURPLUS;
            double cost = tight ? Math.max(gain / length, slack) : LENGTH_COST * length - narrowest;
            if (cost < bestCost - TradeCapacities.NOISE
                    || best == null
                    || (cost <= bestCost + TradeCapacities.NOISE && outranks(best))) {
                int[] ring = Arrays.copyOf(path, length);
                if (allowed.test(ring)) {
                    best = ring;
                    bestCost = cost;
                    content = tight ? cost <= slack : narrowest >= capacities.value(root) - LENGTH_COST;
                }
            }
        }

        private boolean outranks(int[] other) {
            return other.length == length && priority(path) > priority(other);
        }

        private double priority(int[] ring) {
            double sum = 0;
            for (int at = 0; at < length; at++) {
                sum += (double) network.priority(ring[at]);
            }
            return sum;
        }

        private int legsOf(int trade) {
            return network.index.legsAt(network.to[trade]);
        }
    }
}
