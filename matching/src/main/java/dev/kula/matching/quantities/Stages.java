package dev.kula.matching.quantities;

import dev.kula.matching.Market;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.flow.Circulation;
import dev.kula.matching.search.Budget;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The search itself. It starts from the uncapped optimum cut into short rings or, where that leaves much to gain, from a
 * priced relaxation, and improves the better of the two by ejection chains.
 */
final class Stages {
    /** Shares of a time limit. What follows the last is kept for fixing and checking the amounts. */
    private static final double CUT_BY = 0.75;

    private static final double SEARCHED_BY = 0.9;

    /** With no time limit, a start that has this share of the bound is not worth pricing. */
    private static final double NEAR_ENOUGH = 0.98;

    private static final long STEPS_PER_ROOT = 2000;
    private static final long FEWEST_STEPS = 25_000;
    private static final long MOST_STEPS = 10_000_000;

    /** With no time limit, only a market this small gains more from several searches than from one longer one. */
    private static final int FEW_ROOTS = 200;

    /** Each filling settles some 40 more bits of an amount. */
    private static final int MOST_REFILLS = 8;

    private final Problem problem;
    private final SplittableRandom random;

    private Stages(Problem problem, long seed) {
        this.problem = problem;
        random = new SplittableRandom(seed);
    }

    static List<Swap> search(Market market, Options options, Budget budget, Circulation flow) {
        if (budget.spent() >= CUT_BY) {
            return List.of();
        }
        Lines lines = new Lines(market);
        ExactAmounts exact = new ExactAmounts(lines);
        int cap = Math.min(options.maxLegs(), lines.offers());
        Problem problem = new Problem(Hubs.network(lines), exact.capacity(), cap, budget, flow.bound());
        Stages stages = new Stages(problem, options.seed());
        exact.add(stages.run(flow));
        stages.fillWhatRoundingLeft(exact);
        return exact.swaps();
    }

    private List<Lot> run(Circulation flow) {
        Budget budget = problem.budget();
        double bound = problem.bound().doubleValue();
        Packing start = filled(problem.pack(FlowCutting.cut(problem, flow.legs(), CUT_BY, random)));
        Relaxation relaxation = new Relaxation(problem);
        boolean nearEnough =
                budget.isTimed() ? problem.isSolvedBy(start.value()) : start.value() >= NEAR_ENOUGH * bound;
        if (!nearEnough && budget.spent() < CUT_BY) {
            start.lots().forEach(relaxation::add);
            double until = SEARCHED_BY - (SEARCHED_BY - budget.spent()) / 3;
            Packing priced = filled(new Pricing(problem, relaxation, random).run(until));
            start = priced.value() > start.value() ? priced : start;
        }
        return problem.isSolvedBy(start.value()) ? start.lots() : improve(start.lots(), relaxation);
    }

    private Packing filled(Packing packing) {
        Filling.fill(problem, packing, false, SEARCHED_BY, random);
        problem.report(packing.value());
        return packing;
    }

    private List<Lot> improve(List<Lot> start, Relaxation relaxation) {
        Budget budget = problem.budget();
        if (budget.spent() >= SEARCHED_BY) {
            return start;
        }
        int roots = problem.network().roots().length;
        int workers = budget.isTimed() || roots <= FEW_ROOTS ? budget.workers() : 1;
        long allowance = Math.clamp(STEPS_PER_ROOT * roots, FEWEST_STEPS, MOST_STEPS);
        List<SplittableRandom> randoms =
                Stream.generate(random::split).limit(workers).toList();
        List<List<Lot>> results = budget.inParallel(
                workers,
                worker -> new Ejection(problem, start, relaxation::netGain, randoms.get(worker))
                        .run(allowance, SEARCHED_BY));
        return Collections.max(results, Comparator.comparingDouble(Lot::value).thenComparingInt(lots -> -lots.size()));
    }

    private void fillWhatRoundingLeft(ExactAmounts exact) {
        boolean inexact = Arrays.stream(problem.capacity())
                .anyMatch(limit -> Double.isFinite(limit) && limit > Packing.EXACT_UP_TO);
        for (int refill = 0;
                inexact && refill < MOST_REFILLS && !problem.budget().isOver();
                refill++) {
            Problem rest = problem.within(exact.capacity());
            Packing packing = rest.pack(List.of());
            Filling.fill(rest, packing, false, 1, random);
            exact.add(packing.lots());
            inexact = packing.size() > 0;
        }
    }
}
