package dev.kula.matching.minimums;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.amounts.DustFilter;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Phase 1 of section 5 of Glover, Kochenberger, Ma and Du: swaps that meet as many lower bounds as they can. Each first
 * takes only what it must, and grows once every lower bound has had its turn.
 */
public final class LowerBoundSearch {
    /** With no cap a swap still ends somewhere, since exact amounts take time that grows with the cube of its legs. */
    private static final int MOST_LEGS = 64;

    private static final long STEPS_IN_ALL = 100_000_000;
    private static final long FEWEST_STEPS = 60_000;
    private static final long MOST_STEPS = 40_000_000;

    /** Of the time limit; the rest is for growing. */
    private static final double SHARE_FOR_MEETING = 0.6;

    /** A small minimum on a large line could otherwise be met again without end. */
    private static final int MOST_REPEATS = 16;

    private final PassageIndex passages;
    private final List<LowerBound> bounds;
    private final int maxLegs;
    private final long steps;
    private final TimeBudget budget;
    /** For adding cycles and swaps to lower bounds that are met already. */
    private final StepBudget spare;

    private final List<SizedSwap> fills = new ArrayList<>();

    private LowerBoundSearch(CapacityLedger market, Options options, TimeBudget budget) {
        this.budget = budget;
        spare = new StepBudget(STEPS_IN_ALL / 4, budget::isOver);
        passages = new PassageIndex(market);
        bounds = LowerBound.allIn(passages);
        maxLegs = options.maxLegs() == Options.NO_CAP ? MOST_LEGS : Math.min(MOST_LEGS, options.maxLegs());
        steps = Math.clamp(STEPS_IN_ALL / Math.max(1, bounds.size()), FEWEST_STEPS, MOST_STEPS);
    }

    /** Whether the market has a minimum, or an indivisible thing that several partners might pay for. */
    public static boolean appliesTo(MarketIndex index) {
        return LowerBound.anyIn(index);
    }

    /** A {@link dev.kula.matching.search.Search}, which leaves out dust and proves no bound. */
    public static SearchResult run(CapacityLedger market, Options options, TimeBudget budget) {
        LowerBoundSearch phase = new LowerBoundSearch(market, options, budget);
        phase.meetEachOnce();
        phase.fills.replaceAll(phase::grown);
        List.copyOf(phase.fills).forEach(phase::repeat);
        List<Swap> swaps = phase.fills.stream().map(SizedSwap::swap).toList();
        return new SearchResult(new DustFilter(market.index(), options).keepOthers(swaps), null);
    }

    private void meetEachOnce() {
        BooleanSupplier outOfTime = () -> budget.spent() >= SHARE_FOR_MEETING;
        for (LowerBound bound : bounds) {
            if (!bound.isMet() && !outOfTime.getAsBoolean()) {
                // An indivisible thing that a ring can move is left to the searches for rings, which choose better.
                new SwapShapeSearch(passages, bound, maxLegs, new StepBudget(steps, outOfTime))
                        .meet()
                        .filter(fill -> bound.isStated() || !fill.shape().isRing())
                        .ifPresent(this::keep);
            }
        }
    }

    private SizedSwap grown(SizedSwap small) {
        if (budget.isOver()) {
            return small;
        }
        LowerBound bound = small.shape().bound();
        small.handBackTo(passages);
        SizedSwap fair = SizedSwap.fair(small.shape(), new StepBudget(MOST_STEPS, budget::isOver))
                .orElse(small);
        fair.spendFrom(passages);
        if (fair.shape().isRing() || !hasRoom(bound.leader().gives) || !hasRoom(bound.leader().wants)) {
            return fair;
        }
        fair.handBackTo(passages);
        SizedSwap wide = searchAgain(bound).widen(fair);
        wide.spendFrom(passages);
        return wide;
    }

    /** Phase 2 finds only rings, so a lower bound that took a split has further splits made here. */
    private void repeat(SizedSwap first) {
        SizedSwap last = first;
        for (int repeat = 0; repeat < MOST_REPEATS && !last.shape().isRing() && !budget.isOver(); repeat++) {
            Optional<SizedSwap> next = searchAgain(first.shape().bound()).meet();
            if (next.isEmpty() || next.get().shape().isRing()) {
                return;
            }
            next.get().spendFrom(passages);
            last = grown(next.get());
            fills.add(last);
        }
    }

    /** Whether any of the lines has a base unit left, be that below its minimum. */
    private static boolean hasRoom(List<ScaledLine> lines) {
        return lines.stream().anyMatch(line -> line.ledger.isOpen(line.number));
    }

    private SwapShapeSearch searchAgain(LowerBound bound) {
        return new SwapShapeSearch(passages, bound, maxLegs, spare.part(steps));
    }

    private void keep(SizedSwap fill) {
        fill.spendFrom(passages);
        fills.add(fill);
    }
}
