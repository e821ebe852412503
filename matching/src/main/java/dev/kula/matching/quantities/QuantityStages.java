package dev.kula.matching.quantities;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.flow.Circulation;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.TimeBudget;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Starts from the optimum with no cap, cut into short rings. If that leaves much to gain, it also rounds a fractional packing. Ejection chains then improve the better of the two. */
final class QuantityStages {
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

    /** A double holds only the leading bits of a large amount. Each further filling adds about 40 more. */
    private static final int MOST_REFILLS = 8;

    private final QuantityProblem problem;
    private final SplittableRandom random;

    private QuantityStages(QuantityProblem problem, long seed) {
        this.problem = problem;
        random = new SplittableRandom(seed);
    }

    static List<Swap> search(CapacityLedger market, Options options, TimeBudget budget, Circulation flow) {
        if (budget.spent() >= CUT_BY) {
            return List.of();
        }
        LineLimits lines = new LineLimits(market);
        ExactAmounts exact = new ExactAmounts(market);
        int cap = Math.min(options.maxLegs(), lines.index.offers());
        QuantityProblem problem =
                new QuantityProblem(CounterpartyHubs.network(lines), exact.capacity(), cap, budget, flow.bound());
        QuantityStages stages = new QuantityStages(problem, options.seed());
        exact.add(stages.run(flow));
        stages.fillWhatRoundingLeft(exact);
        return exact.swaps();
    }

    private List<RingWithAmount> run(Circulation flow) {
        TimeBudget budget = problem.budget();
        double bound = problem.bound().doubleValue();
        QuantityPacking start = filled(problem.pack(cutIntoShortRings(flow)));
        FractionalPacking relaxation = new FractionalPacking(problem);
        boolean nearEnough =
                budget.usesAllItsTime() ? problem.isSolvedBy(start.value()) : start.value() >= NEAR_ENOUGH * bound;
        if (!nearEnough && budget.spent() < CUT_BY) {
            start.rings().forEach(relaxation::add);
            double until = SEARCHED_BY - (SEARCHED_BY - budget.spent()) / 3;
            QuantityPacking priced = filled(new ColumnGeneration(problem, relaxation, random).run(until));
            start = priced.value() > start.value() ? priced : start;
        }
        return problem.isSolvedBy(start.value()) ? start.rings() : improve(start.rings(), relaxation);
    }

    /**
     * Keeps only the amount that the optimum with no cap has on each line, and not who pays whom. What is left after each
     * ring is still a circulation, so starting with the scarcest offers leaves the rest where short rings abound.
     */
    private List<RingWithAmount> cutIntoShortRings(Circulation flow) {
        double[] capacity = problem.capacity().clone();
        double[] onLine = flow.flowByLine();
        for (int line = 0; line < onLine.length; line++) {
            capacity[line] = Math.min(LineLimits.LARGEST, onLine[line]);
        }
        QuantityProblem withinFlow = problem.within(capacity);
        QuantityPacking packing = withinFlow.pack(List.of());
        GreedyFill.fill(withinFlow, packing, true, CUT_BY, random);
        return packing.rings();
    }

    private QuantityPacking filled(QuantityPacking packing) {
        GreedyFill.fill(problem, packing, false, SEARCHED_BY, random);
        problem.report(packing.value());
        return packing;
    }

    private List<RingWithAmount> improve(List<RingWithAmount> start, FractionalPacking relaxation) {
        TimeBudget budget = problem.budget();
        if (budget.spent() >= SEARCHED_BY) {
            return start;
        }
        int roots = problem.network().roots().length;
        int workers = budget.usesAllItsTime() || roots <= FEW_ROOTS ? budget.workers() : 1;
        long allowance = Math.clamp(STEPS_PER_ROOT * roots, FEWEST_STEPS, MOST_STEPS);
        List<SplittableRandom> randoms =
                Stream.generate(random::split).limit(workers).toList();
        List<List<RingWithAmount>> results = budget.inParallel(
                workers,
                worker -> new EjectionChainSearch(problem, start, relaxation::netGain, randoms.get(worker))
                        .run(allowance, SEARCHED_BY));
        return Collections.max(
                results, Comparator.comparingDouble(RingWithAmount::value).thenComparingInt(rings -> -rings.size()));
    }

    private void fillWhatRoundingLeft(ExactAmounts exact) {
        boolean inexact = Arrays.stream(problem.capacity())
                .anyMatch(limit -> Double.isFinite(limit) && limit > QuantityPacking.EXACT_UP_TO);
        for (int refill = 0;
                inexact && refill < MOST_REFILLS && !problem.budget().isOver();
                refill++) {
            QuantityProblem rest = problem.within(exact.capacity());
            QuantityPacking packing = rest.pack(List.of());
            GreedyFill.fill(rest, packing, false, 1, random);
            exact.add(packing.rings());
            inexact = packing.size() > 0;
        }
    }
}
