package dev.kula.matching.splits;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;

/** Looks for a swap that meets one demand: a ring if there is one, or else a union of cycles, nearest to enough first. */
final class ShapeSearch {
    private static final int FEWEST_CYCLES = 16;
    private static final int MOST_CYCLES = 96;
    private static final int STEPS_PER_CYCLE = 8000;
    private static final int STEPS_PER_LINK = 30;

    /** Whole amounts are sought for so many of the rings of one length. */
    private static final int RINGS_TRIED = 4;

    /** The search gives up after so many tries in a row that come no nearer than an earlier one. */
    private static final int PATIENCE = 1500;

    /** How many shapes fail only in whole amounts, or add nothing to a swap, before the search gives up. */
    private static final int MOST_LETDOWNS = 12;

    private record Partial(Shape shape, double rank, int number) {}

    private final Demand demand;
    private final int maxLegs;
    private final int width;
    private final CycleScan scan;
    private final Effort effort;
    private final List<Cycle> cycles = new ArrayList<>();
    private final Set<Set<Link>> seen = new HashSet<>();
    private final Queue<Partial> partials = new PriorityQueue<>(
            Comparator.comparingDouble(Partial::rank).reversed().thenComparingInt(Partial::number));
    private double nearest;
    private int triesSinceNearest;
    private int letdowns;

    ShapeSearch(Book book, Demand demand, int maxLegs, Effort effort) {
        this.demand = demand;
        this.maxLegs = maxLegs;
        width = Math.clamp(effort.left() / STEPS_PER_CYCLE, FEWEST_CYCLES, MOST_CYCLES);
        scan = new CycleScan(book, demand, maxLegs, effort.part(effort.left() / 8));
        this.effort = effort;
    }

    /** The smallest amounts that meet the demand, if a swap was found. */
    Optional<Fill> meet() {
        OpenLine line = demand.line();
        return line != null && line.room() == 0 ? Optional.empty() : ring().or(this::split);
    }

    /** Adds to a swap the cycles that make it worth more, for what they could carry alone is below the minimum. */
    Fill widen(Fill fill) {
        while (scan.hasLonger()) {
            cycles.addAll(scan.longer(width));
        }
        Fill widest = fill;
        for (Cycle cycle : mostPromising()) {
            if (givesUp() || !widest.shape().growsWithin(maxLegs, cycle)) {
                continue;
            }
            Shape wider = widest.shape().with(cycle);
            if (wider.canSettle() && Rough.atLeast(coverage(wider), 1)) {
                Fill before = widest;
                widest = Fill.fair(wider, effort)
                        .filter(after -> !Rough.atLeast(received(before), received(after))
                                && after.value().compareTo(before.value()) > 0)
                        .orElse(before);
                letdowns += widest.equals(before) ? 1 : 0;
            }
        }
        return widest;
    }

    /** The worth that the leader receives. */
    private double received(Fill fill) {
        double worth = 0;
        for (int at = 0; at < fill.amounts().size(); at++) {
            OpenLine want = fill.shape().links().get(at).want();
            worth += want.offer.equals(demand.leader())
                    ? want.roughWorth * fill.amounts().get(at).doubleValue()
                    : 0;
        }
        return worth;
    }

    private Optional<Fill> ring() {
        while (scan.hasLonger()) {
            List<Cycle> longer = scan.longer(width);
            cycles.addAll(longer);
            Optional<Fill> ring = longer.stream()
                    .filter(cycle -> cycle.gains() && cycle.fits() && Rough.atLeast(cycle.carries(), demand.worth()))
                    .map(cycle -> Shape.of(demand, List.of(cycle)))
                    .filter(shape -> shape.canSettle() && Rough.atLeast(coverage(shape), 1))
                    .limit(RINGS_TRIED)
                    .flatMap(shape -> Fill.smallest(shape, effort).stream())
                    .findFirst();
            if (ring.isPresent()) {
                return ring;
            }
        }
        return Optional.empty();
    }

    private Optional<Fill> split() {
        List<Cycle> parts = mostPromising();
        if (parts.stream().noneMatch(Cycle::gains)
                || !Rough.atLeast(parts.stream().mapToDouble(Cycle::carries).sum(), demand.worth())) {
            return Optional.empty();
        }
        partials.add(new Partial(Shape.of(demand, List.of()), 0, 0));
        while (!partials.isEmpty() && !givesUp()) {
            Shape shape = partials.remove().shape();
            for (Cycle cycle : parts) {
                triesSinceNearest++;
                Optional<Fill> fill =
                        !givesUp() && shape.growsWithin(maxLegs, cycle) ? examine(shape.with(cycle)) : Optional.empty();
                if (fill.isPresent()) {
                    return fill.map(this::trimmed);
                }
            }
        }
        return allThatFit(parts);
    }

    /** A last try in exact arithmetic alone, since floating point can fail where partners differ vastly in size. */
    private Optional<Fill> allThatFit(List<Cycle> parts) {
        Shape all = Shape.of(demand, List.of());
        for (Cycle cycle : parts) {
            if (all.growsWithin(maxLegs, cycle) && all.with(cycle).canSettle()) {
                all = all.with(cycle);
            }
        }
        return all.cycles().isEmpty() || effort.isSpent()
                ? Optional.empty()
                : Fill.smallest(all, effort).map(this::trimmed);
    }

    private List<Cycle> mostPromising() {
        Shortlist<Cycle> best = new Shortlist<>(width);
        cycles.forEach(
                cycle -> best.offer(cycle, scan.promise(cycle) / cycle.links().size()));
        return best.items();
    }

    /** Fills the shape if it can trade, and otherwise queues it for more cycles. */
    private Optional<Fill> examine(Shape shape) {
        effort.spend((long) STEPS_PER_LINK * shape.links().size());
        if (!seen.add(Set.copyOf(shape.links())) || !shape.canSettle()) {
            return Optional.empty();
        }
        double coverage = coverage(shape);
        // Floating point may not see what a shape lacks, so of those that seem enough the largest goes first.
        double rank = Rough.atLeast(coverage, 1) ? shape.links().size() : coverage;
        partials.add(new Partial(shape, rank, seen.size()));
        if (!Rough.atLeast(nearest, coverage)) {
            nearest = coverage;
            triesSinceNearest = 0;
        }
        if (!Rough.atLeast(coverage, 1)) {
            return Optional.empty();
        }
        Optional<Fill> fill = Fill.smallest(shape, effort);
        letdowns += fill.isEmpty() ? 1 : 0;
        return fill;
    }

    private boolean givesUp() {
        return effort.isSpent() || letdowns >= MOST_LETDOWNS || triesSinceNearest > PATIENCE;
    }

    /** Drops cycles that later ones made needless, since each party is one more who may be absent. */
    private Fill trimmed(Fill fill) {
        Fill least = fill;
        for (Cycle cycle : fill.shape().cycles()) {
            Shape fewer = least.shape().without(cycle);
            if (fewer.canSettle() && Rough.atLeast(coverage(fewer), 1)) {
                least = Fill.smallest(fewer, effort).orElse(least);
            }
        }
        return least;
    }

    private double coverage(Shape shape) {
        return Coverage.of(new Rules(shape), shape.scales(), effort);
    }
}
