package dev.kula.matching.items;

import dev.kula.matching.graph.IntList;
import dev.kula.matching.search.TimeBudget;
import java.util.Arrays;
import java.util.SplittableRandom;

/** One worker's search. A move forces in a ring, ejects those in its way, and refills from what they leave free. */
final class RingAnnealer {
    private static final int MOVES_BETWEEN_CHECKS = 32;
    /** Temperatures, as shares of a typical leg's value. */
    private static final double HOT = 0.5;

    private static final double COLD = 0.16;
    private static final int TRIES_FOR_A_FREE_ROOT = 3;
    private static final int RINGS_COMPARED_ON_REFILL = 3;
    /** A search for longer rings often fails, so under a higher cap only some moves try for them. */
    private static final int EASY_CAP = 8;

    private final ItemMarket market;
    private final ItemPacking packing;
    private final ItemRingFinder finder;
    private final SplittableRandom random;
    private final double typicalValue;
    private ItemPacking.Snapshot best;

    RingAnnealer(ItemMarket market, SplittableRandom random) {
        this.market = market;
        this.random = random;
        packing = new ItemPacking(market);
        finder = new ItemRingFinder(market, packing, random);
        typicalValue = Arrays.stream(market.value).average().orElse(1);
        for (int node = 0; node < market.graph.nodes(); node++) {
            fillFrom(node, easyCap());
        }
        packing.keep();
        best = packing.snapshot();
    }

    /** Cools from hot to cold over this much work, or until that share of the time is spent if that comes first. */
    ItemPacking.Snapshot anneal(long work, long bound, TimeBudget budget, double until) {
        long workBefore = finder.work();
        double spentBefore = budget.spent();
        for (double done = 0; done < 1 && best.value() < bound && budget.spent() < until; ) {
            double temperature = typicalValue * HOT * StrictMath.pow(COLD / HOT, done);
            for (int move = 0; move < MOVES_BETWEEN_CHECKS; move++) {
                long before = packing.value();
                move(done);
                long loss = before - packing.value();
                settle(loss <= 0 || loss < temperature * random.nextExponential());
            }
            done = Math.max(
                    (double) (finder.work() - workBefore) / work,
                    (budget.spent() - spentBefore) / (until - spentBefore));
        }
        return best;
    }

    /** Carries on from another packing, if that is better than any of its own. */
    void adopt(ItemPacking.Snapshot other) {
        if (ItemPacking.Snapshot.ORDER.compare(other, best) > 0) {
            best = other;
            packing.restore(other.arcOf());
        }
    }

    /** Moves among packings of equal value, toward lower cost, higher priorities and more owners trading. */
    ItemPacking.Snapshot polish(ItemPacking.Snapshot from, long work, TimeBudget budget) {
        best = from;
        packing.restore(from.arcOf());
        for (long end = finder.work() + work; finder.work() < end && !budget.isOver(); ) {
            for (int move = 0; move < MOVES_BETWEEN_CHECKS; move++) {
                long value = packing.value();
                double merit = packing.merit();
                move(1);
                settle(packing.value() > value || (packing.value() == value && packing.merit() >= merit));
            }
        }
        return best;
    }

    /** Long rings are hard to eject again, so they are let in only as the search cools. */
    private void move(double cooled) {
        int root = random.nextInt(market.graph.nodes());
        for (int tries = 1; tries < TRIES_FOR_A_FREE_ROOT && packing.ringOf[root] != ItemPacking.FREE; tries++) {
            root = random.nextInt(market.graph.nodes());
        }
        int room = (int) ((market.cap - easyCap()) * Math.min(1, cooled * cooled * 2));
        int cap = easyCap() + random.nextInt(room + 1);
        int draw = random.nextInt(20);
        int length = finder.find(root, cap, draw == 0 ? 3 : draw <= 6 ? 2 : 1, 1);
        if (length == 0) {
            return;
        }
        packing.force(finder.ring, length);
        IntList ejected = packing.ejectedArcs();
        int offset = ejected.size() == 0 ? 0 : random.nextInt(ejected.size());
        for (int index = 0; index < ejected.size(); index++) {
            fillFrom(market.tail[ejected.get((index + offset) % ejected.size())], cap);
        }
    }

    private int easyCap() {
        return Math.min(market.cap, EASY_CAP);
    }

    private void fillFrom(int node, int cap) {
        int length = packing.ringOf[node] == ItemPacking.FREE ? finder.find(node, cap, 0, RINGS_COMPARED_ON_REFILL) : 0;
        if (length > 0) {
            packing.add(finder.ring, length);
        }
    }

    private void settle(boolean accepted) {
        if (!accepted) {
            packing.undo();
            return;
        }
        packing.keep();
        if (packing.value() > best.value() || (packing.value() == best.value() && packing.merit() > best.merit())) {
            best = packing.snapshot();
        }
    }
}
