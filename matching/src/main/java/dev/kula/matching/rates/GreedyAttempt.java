package dev.kula.matching.rates;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.amounts.DustFilter;
import dev.kula.matching.graph.IntSort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One greedy run: each trade in turn is a root, and closes rings until it is full or has none. */
final class GreedyAttempt {
    /** A root gives up after this many rings that no whole amounts fit. */
    private static final int MOST_REFUSALS = 8;

    /** The snapshot of routes is rebuilt once the rings and the long failed searches since then number this share of its trades. */
    private static final double STALE = 0.03;

    private final RateNetwork network;
    private final TradeMargins prices;
    private final AttemptPlan plan;
    private final AttemptPace pace;
    private final TradeCapacities capacities;
    private final RateRingFinder finder;
    private final List<Swap> swaps = new ArrayList<>();

    GreedyAttempt(RateNetwork network, TradeMargins prices, AttemptPlan plan, Options options, AttemptPace pace) {
        this.pace = pace;
        this.network = network;
        this.prices = prices;
        this.plan = plan;
        int maxLegs = options.maxLegs() == Options.NO_CAP
                ? RateSearch.MOST_LEGS
                : Math.min(options.maxLegs(), RateSearch.MOST_LEGS);
        boolean relays = IntStream.range(0, network.index.hubs()).anyMatch(network.index::isRelay);
        int hops = Math.clamp(network.index.offers(), 1, relays ? 3 * maxLegs : maxLegs);
        capacities =
                new TradeCapacities(network, new DustFilter(network.index, options), maxLegs, plan.leastLegValue());
        finder = new RateRingFinder(network, capacities, plan, maxLegs, hops);
    }

    List<Swap> run() {
        for (double margin : plan.margins()) {
            pass(trade -> prices.margin()[trade] >= margin && capacities.isOpen(trade));
        }
        pass(capacities::isOpen);
        return swaps;
    }

    private void pass(IntPredicate admitted) {
        if (!pace.isOver(finder.work())) {
            new RootPass(admitted).run();
        }
    }

    private final class RootPass {
        private final BitSet served = new BitSet();
        private final IntPredicate admitted;

        private RouteSnapshot routes;
        private int changes;

        RootPass(IntPredicate admitted) {
            this.admitted = trade -> !served.get(trade) && admitted.test(trade);

            routes = new RouteSnapshot(network, admitted);
        }

        /** A generous trade that lies on no ring, such as dust at an absurd rate, makes every route look promising. So after each long search that fails, the most generous trade takes its turn early, which removes it from the routes. */
        void run() {
            int[] roots = roots(admitted);
            PrimitiveIterator.OfInt generous = Arrays.stream(
                            IntSort.byDoubleKey(roots, trade -> -prices.generosity()[trade]))
                    .iterator();
            int before = swaps.size();
            for (int turn = 0; turn < roots.length; turn++) {
                // Each ring fills about one trade, so rings measure progress as well as turns do.
                finder.setHaste(pace.isBehind((double) Math.max(turn, swaps.size() - before) / roots.length));
                if (serve(roots[turn]) && generous.hasNext()) {
                    serve(generous.nextInt());
                }
            }
        }

        /** Returns whether the root's turn ended in a long search that failed. */
        private boolean serve(int root) {
            List<int[]> refused = new ArrayList<>();
            while (admitted.test(root) && refused.size() < MOST_REFUSALS && !pace.isOver(finder.work())) {
                if (changes > STALE * routes.size()) {
                    routes = new RouteSnapshot(network, admitted);
                    changes = 0;
                }
                long before = finder.work();
                Optional<int[]> ring = finder.find(
                        root, routes, found -> refused.stream().noneMatch(old -> Arrays.equals(old, found)));
                if (ring.isEmpty()) {
                    boolean wasLong = finder.work() - before > plan.steps();
                    served.set(root);
                    changes += wasLong ? 1 : 0;
                    return wasLong;
                }
                changes++;
                capacities.send(ring.get()).ifPresentOrElse(swaps::add, () -> refused.add(ring.get()));
            }
            return false;
        }
    }

    private int[] roots(IntPredicate admitted) {
        int[] trades = IntStream.range(0, network.trades()).filter(admitted).toArray();
        return switch (plan.ordering()) {
            case LEAST_SURPLUS -> IntSort.byDoubleKey(byPriority(trades), trade -> prices.generosity()[trade]);
            case LARGEST -> largestFirst(byPriority(trades));
            case PRIORITY -> byPriority(largestFirst(trades));
        };
    }

    private int[] largestFirst(int[] trades) {
        return IntSort.byDoubleKey(trades, trade -> -capacities.value(trade));
    }

    private int[] byPriority(int[] trades) {
        return network.index.hasPriorities() ? IntSort.byKey(trades, trade -> ~network.priority(trade)) : trades;
    }
}
