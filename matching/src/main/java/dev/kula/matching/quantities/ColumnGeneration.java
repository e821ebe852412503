package dev.kula.matching.quantities;

import dev.kula.matching.search.TimeBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Feeds a {@link FractionalPacking} with the rings that gain most at its prices, and rounds what it settles on. */
final class ColumnGeneration {
    private static final int BREADTH = 96;
    private static final int ROUNDS = 16;
    private static final int BATCHES_PER_ROUND = 8;
    /** What a new ring must gain at the prices, in legs. It keeps out the countless rings that are barely better. */
    private static final double LEAST_NET_GAIN = 0.05;

    private static final int CLOSING_SWEEPS = 40;

    /** With no time limit, pricing ends after its rounds or after about this many steps. */
    private static final long STEPS_PER_ROOT = 6000;

    private static final long FEWEST_STEPS = 20_000_000;
    private static final long MOST_STEPS = 150_000_000;

    private final QuantityProblem problem;
    private final FractionalPacking relaxation;
    private final List<QuantityRingFinder> finders;
    private final int[] roots;

    ColumnGeneration(QuantityProblem problem, FractionalPacking relaxation, SplittableRandom random) {
        this.problem = problem;
        this.relaxation = relaxation;
        roots = problem.network().roots();
        finders = Stream.generate(() -> new QuantityRingFinder(problem.network(), problem.cap(), random.split()))
                .limit(problem.budget().workers())
                .toList();
    }

    /** @param until the share of a time limit at which to stop */
    QuantityPacking run(double until) {
        TimeBudget budget = problem.budget();
        int batches = BATCHES_PER_ROUND * (budget.usesAllItsTime() ? 16 * ROUNDS : ROUNDS);
        long allowance = budget.usesAllItsTime()
                ? Long.MAX_VALUE
                : Math.clamp(STEPS_PER_ROOT * roots.length, FEWEST_STEPS, MOST_STEPS);
        double searchedBy = until - (until - budget.spent()) / 5;
        var query = new QuantityRingFinder.RingQuery(
                relaxation::netGain, LEAST_NET_GAIN * problem.lines().legValue(), this::fitsAlone, BREADTH, false);
        for (int batch = 0; batch < batches && work() < allowance && budget.spent() < searchedBy; batch++) {
            int first = batch % BATCHES_PER_ROUND;
            budget.inParallel(finders.size(), worker -> search(worker, first, query, searchedBy))
                    .forEach(rings -> rings.forEach(relaxation::add));
            relaxation.sweep();
        }
        for (int sweep = 0; sweep < CLOSING_SWEEPS && budget.spent() < until; sweep++) {
            relaxation.sweep();
        }
        return round(relaxation.rings());
    }

    private long work() {
        return relaxation.work()
                + finders.stream().mapToLong(QuantityRingFinder::work).sum();
    }

    private List<QuantityRing> search(int worker, int first, QuantityRingFinder.RingQuery query, double until) {
        List<QuantityRing> rings = new ArrayList<>();
        int stride = BATCHES_PER_ROUND * finders.size();
        for (int index = first + worker * BATCHES_PER_ROUND;
                index < roots.length && problem.budget().spent() < until;
                index += stride) {
            QuantityRing ring = finders.get(worker).find(roots[index], query);
            if (ring != null) {
                rings.add(ring);
            }
        }
        return rings;
    }

    private boolean fitsAlone(QuantityRing ring) {
        for (int limit : ring.limits()) {
            if (problem.capacity()[limit] < ring.least()) {
                return false;
            }
        }
        return true;
    }

    /** Rounds the fractional amounts down, and then lets the largest rings take the room that is left, which keeps the swaps few. */
    private QuantityPacking round(List<RingWithAmount> fractions) {
        List<RingWithAmount> rings =
                fractions.stream().sorted(RingWithAmount.LARGEST_FIRST).toList();
        QuantityPacking packing = problem.pack(rings.stream()
                .map(filled -> new RingWithAmount(filled.ring(), Math.floor(filled.amount() + 0.25)))
                .toList());
        rings.forEach(filled -> packing.addUpTo(filled.ring(), 1));
        rings.forEach(filled -> packing.addUpTo(filled.ring(), Double.POSITIVE_INFINITY));
        return packing;
    }
}
