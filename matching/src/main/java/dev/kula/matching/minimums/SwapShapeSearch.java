package dev.kula.matching.minimums;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;

/** Looks for a swap that meets one lower bound: a ring if there is one, or else a union of cycles, nearest to enough first. */
final class SwapShapeSearch {
    private static final int FEWEST_CYCLES = 16;
    private static final int MOST_CYCLES = 96;
    private static final int STEPS_PER_CYCLE = 8000;
    private static final int STEPS_PER_LINK = 30;

    /** Whole amounts are sought for so many of the rings of one length. */
    private static final int RINGS_TRIED = 4;

    /** The search gives up after so many tries in a row that come no nearer than an earlier one. */
    private static final int PATIENCE = 1500;

    /** How many shapes fail only in whole amounts, or add nothing to a swap, before the search gives up. */
    private static final int MOST_FAILURES = 12;

    private record PartialShape(SwapShape shape, double rank, int number) {}

    private final LowerBound bound;
    private final int maxLegs;
    private final int width;
    private final LeaderCycleFinder scan;
    private final StepBudget work;
    private final List<LeaderCycle> cycles = new ArrayList<>();
    private final Set<Set<UnsizedLeg>> seen = new HashSet<>();
    private final Queue<PartialShape> partials = new PriorityQueue<>(
            Comparator.comparingDouble(PartialShape::rank).reversed().thenComparingInt(PartialShape::number));
    private double nearest;
    private int triesSinceNearest;
    private int failures;

    SwapShapeSearch(PassageIndex passages, LowerBound bound, int maxLegs, StepBudget work) {
        this.bound = bound;
        this.maxLegs = maxLegs;
        width = Math.clamp(work.left() / STEPS_PER_CYCLE, FEWEST_CYCLES, MOST_CYCLES);
        scan = new LeaderCycleFinder(passages, bound, maxLegs, work.part(work.left() / 8));
        this.work = work;
    }

    /** The smallest amounts that meet the lower bound, if a swap was found. */
    Optional<SizedSwap> meet() {
        ScaledLine line = bound.line();
        return line != null && line.room() == 0 ? Optional.empty() : ring().or(this::split);
    }

    /** Adds cycles that make a swap worth more. They could not trade alone, since each carries less than the minimum. */
    SizedSwap widen(SizedSwap fill) {
        while (scan.hasLonger()) {
            cycles.addAll(scan.longer(width));
        }
        SizedSwap widest = fill;
        for (LeaderCycle cycle : mostPromising()) {
            if (givesUp() || !widest.shape().growsWithin(maxLegs, cycle)) {
                continue;
            }
            SwapShape wider = widest.shape().with(cycle);
            if (wider.canSettle() && ApproximateMath.atLeast(coverage(wider), 1)) {
                SizedSwap before = widest;
                widest = SizedSwap.fair(wider, work)
                        .filter(after -> !ApproximateMath.atLeast(received(before), received(after))
                                && after.value().compareTo(before.value()) > 0)
                        .orElse(before);
                failures += widest.equals(before) ? 1 : 0;
            }
        }
        return widest;
    }

    /** The worth that the leader receives. */
    private double received(SizedSwap fill) {
        double worth = 0;
        for (int at = 0; at < fill.amounts().size(); at++) {
            ScaledLine want = fill.shape().links().get(at).want();
            worth += want.offer.equals(bound.leader())
                    ? want.roughWorth * fill.amounts().get(at).doubleValue()
                    : 0;
        }
        return worth;
    }

    private Optional<SizedSwap> ring() {
        while (scan.hasLonger()) {
            List<LeaderCycle> longer = scan.longer(width);
            cycles.addAll(longer);
            Optional<SizedSwap> ring = longer.stream()
                    .filter(cycle ->
                            cycle.gains() && cycle.fits() && ApproximateMath.atLeast(cycle.carries(), bound.worth()))
                    .map(cycle -> SwapShape.of(bound, List.of(cycle)))
                    .filter(shape -> shape.canSettle() && ApproximateMath.atLeast(coverage(shape), 1))
                    .limit(RINGS_TRIED)
                    .flatMap(shape -> SizedSwap.smallest(shape, work).stream())
                    .findFirst();
            if (ring.isPresent()) {
                return ring;
            }
        }
        return Optional.empty();
    }

    private Optional<SizedSwap> split() {
        List<LeaderCycle> parts = mostPromising();
        if (parts.stream().noneMatch(LeaderCycle::gains)
                || !ApproximateMath.atLeast(
                        parts.stream().mapToDouble(LeaderCycle::carries).sum(), bound.worth())) {
            return Optional.empty();
        }
        partials.add(new PartialShape(SwapShape.of(bound, List.of()), 0, 0));
        while (!partials.isEmpty() && !givesUp()) {
            SwapShape shape = partials.remove().shape();
            for (LeaderCycle cycle : parts) {
                triesSinceNearest++;
                Optional<SizedSwap> fill =
                        !givesUp() && shape.growsWithin(maxLegs, cycle) ? examine(shape.with(cycle)) : Optional.empty();
                if (fill.isPresent()) {
                    return fill.map(this::trimmed);
                }
            }
        }
        return allThatFit(parts);
    }

    /** A last try in exact arithmetic alone, since floating point can fail where partners differ vastly in size. */
    private Optional<SizedSwap> allThatFit(List<LeaderCycle> parts) {
        SwapShape all = SwapShape.of(bound, List.of());
        for (LeaderCycle cycle : parts) {
            if (all.growsWithin(maxLegs, cycle) && all.with(cycle).canSettle()) {
                all = all.with(cycle);
            }
        }
        return all.cycles().isEmpty() || work.isSpent()
                ? Optional.empty()
                : SizedSwap.smallest(all, work).map(this::trimmed);
    }

    private List<LeaderCycle> mostPromising() {
        TopScoredItems<LeaderCycle> best = new TopScoredItems<>(width);
        cycles.forEach(
                cycle -> best.offer(cycle, scan.promise(cycle) / cycle.links().size()));
        return best.items();
    }

    /** Fills the shape if it can trade, and otherwise queues it for more cycles. */
    private Optional<SizedSwap> examine(SwapShape shape) {
        work.spend((long) STEPS_PER_LINK * shape.links().size());
        if (!seen.add(Set.copyOf(shape.links())) || !shape.canSettle()) {
            return Optional.empty();
        }
        double coverage = coverage(shape);
        // Floating point may not see what a shape lacks, so of those that seem enough the largest goes first.
        double rank = ApproximateMath.atLeast(coverage, 1) ? shape.links().size() : coverage;
        partials.add(new PartialShape(shape, rank, seen.size()));
        if (!ApproximateMath.atLeast(nearest, coverage)) {
            nearest = coverage;
            triesSinceNearest = 0;
        }
        if (!ApproximateMath.atLeast(coverage, 1)) {
            return Optional.empty();
        }
        Optional<SizedSwap> fill = SizedSwap.smallest(shape, work);
        failures += fill.isEmpty() ? 1 : 0;
        return fill;
    }

    private boolean givesUp() {
        return work.isSpent() || failures >= MOST_FAILURES || triesSinceNearest > PATIENCE;
    }

    /** Drops cycles that later ones made needless, since each further party is one more who may fail to show up. */
    private SizedSwap trimmed(SizedSwap fill) {
        SizedSwap least = fill;
        for (LeaderCycle cycle : fill.shape().cycles()) {
            SwapShape fewer = least.shape().without(cycle);
            if (fewer.canSettle() && ApproximateMath.atLeast(coverage(fewer), 1)) {
                least = SizedSwap.smallest(fewer, work).orElse(least);
            }
        }
        return least;
    }

    private double coverage(SwapShape shape) {
        return FeasibilityProgram.of(new SwapConstraints(shape), shape.scales(), work);
    }
}
