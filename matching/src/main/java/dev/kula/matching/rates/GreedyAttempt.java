package dev.kula.matching.rates;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.amounts.DustFilter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One greedy run: each trade in turn is a root, and closes rings until it is full or has none. */
final class GreedyAttempt {
    /** A root gives up after this many rings that no whole amounts fit. */
    private static final int MOST_REFUSALS = 8;

    /** Routes are drawn afresh once rings and long searches in vain number this share of their trades. */
    private static final double STALE = 0.03;

    private final RateNetwork network;
    private final TradeMargins prices;
    private final AttemptPlan plan;
    private final AttemptPace pace;
    private final TradeCapacities room;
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
        boolean relays = IntStream.range(0, network.hubs()).anyMatch(network::isRelay);
        int hops = Math.clamp(network.market.offers().size(), 1, relays ? 3 * maxLegs : maxLegs);
        room = new TradeCapacities(network, new DustFilter(network.market, options), maxLegs);
        finder = new RateRingFinder(network, room, plan, maxLegs, hops);
    }

    List<Swap> run() {
        for (double margin : plan.margins()) {
            pass(trade -> prices.margin()[trade] >= margin && room.isOpen(trade));
        }
        pass(room::isOpen);
        return swaps;
    }

    private void pass(IntPredicate admitted) {
        if (!pace.isOver(finder.work())) {
            new Pass(admitted).run();
        }
    }

    private final class Pass {
        private final BitSet served = new BitSet();
        private final IntPredicate admitted;

        private RouteSnapshot routes;
        private int changes;

        Pass(IntPredicate admitted) {
            this.admitted = trade -> !served.get(trade) && admitted.test(trade);

            routes = new RouteSnapshot(network, admitted);
        }

        /**
         * A generous trade that lies on no ring, such as dust at an absurd rate, makes every route look hopeful. So each
         * long search in vain gives the most generous trade its turn early, which takes it off the routes.
         */
        void run() {
            List<Integer> roots = roots(admitted);
            Iterator<Integer> generous = roots.stream()
                    .sorted(Comparator.comparingDouble(trade -> -prices.generosity()[trade]))
                    .iterator();
            int before = swaps.size();
            for (int turn = 0; turn < roots.size(); turn++) {
                // Each ring fills about one trade, so rings measure progress as well as turns do.
                finder.setHaste(pace.isBehind((double) Math.max(turn, swaps.size() - before) / roots.size()));
                if (serve(roots.get(turn)) && generous.hasNext()) {
                    serve(generous.next());
                }
            }
        }

        /** Returns whether the root's turn ended in a long search in vain. */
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
                room.send(ring.get()).ifPresentOrElse(swaps::add, () -> refused.add(ring.get()));
            }
            return false;
        }
    }

    private List<Integer> roots(IntPredicate admitted) {
        Comparator<Integer> senior =
                Comparator.comparingLong(trade -> ~network.trades[trade].offer().priority());
        Comparator<Integer> large = Comparator.comparingDouble(trade -> -room.value(trade));
        Comparator<Integer> order = switch (plan.aim()) {
            case TIGHT ->
                Comparator.<Integer>comparingDouble(trade -> prices.generosity()[trade])
                        .thenComparing(senior);
            case WIDE -> large.thenComparing(senior);
            case SENIOR -> senior.thenComparing(large);
        };
        return IntStream.range(0, network.trades.length)
                .filter(admitted)
                .boxed()
                .sorted(order)
                .toList();
    }
}
