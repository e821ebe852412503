package dev.kula.matching.items;

import dev.kula.matching.flow.Circulation;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Anneals in epochs, each four times as long as the last, so that a good result comes early and a better one later.
 * Between epochs it crosses the workers' results and tightens the bound, and it stops when the two meet.
 */
final class AnnealingSchedule {
    private static final long FIRST_WORK_AN_ARC = 100;
    private static final long WORK_AN_ARC = 10_000;
    private static final long MOST_WORK = 80_000_000;
    private static final int GROWTH = 4;
    /** With no time limit, a few long runs find more than many short ones. */
    private static final int WORKERS_THAT_COUNT = 2;

    private static final int HIGH_CAP = 8;
    private static final double SHARE_FOR_POLISH = 0.05;

    private final ItemMarket market;
    private final TimeBudget budget;
    private final CapacityLedger whole;
    private final long seed;
    private final List<RingAnnealer> workers;
    private final ItemPacking packing;
    private Optional<LagrangianBound> prices = Optional.empty();
    private boolean hasLookedForABound;
    private long bound;

    AnnealingSchedule(CapacityLedger whole, ItemMarket market, long seed, TimeBudget budget) {
        this.market = market;
        this.budget = budget;
        this.whole = whole;
        this.seed = seed;
        SplittableRandom random = new SplittableRandom(seed);
        workers = IntStream.range(0, budget.usesAllItsTime() ? budget.workers() : WORKERS_THAT_COUNT)
                .mapToObj(worker -> new RingAnnealer(market, random.split()))
                .toList();
        packing = new ItemPacking(market);
        bound = market.plainBound();
    }

    SearchResult run() {
        long arcs = market.graph.arcs();
        long lastWork = budget.usesAllItsTime() ? Long.MAX_VALUE / GROWTH : Math.min(MOST_WORK, WORK_AN_ARC * arcs);
        long firstWork = Math.min(FIRST_WORK_AN_ARC * arcs, MOST_WORK / (GROWTH * GROWTH));
        long work = firstWork;
        do {
            // With no time limit, the last epoch does all the work that is left.
            long epoch = work * GROWTH > lastWork ? work * 5 / 2 : work;
            gather(worker -> worker.anneal(epoch, bound, budget, 1 - SHARE_FOR_POLISH));
            // The first epoch's result is seldom optimal, so a bound is not worth its time yet.
            if (epoch > firstWork && packing.value() < bound && !budget.isOver()) {
                tighten(epoch / GROWTH);
            }
            work *= GROWTH;
        } while (work <= lastWork && packing.value() < bound && budget.spent() < 1 - SHARE_FOR_POLISH);

        ItemPacking.Snapshot best = packing.snapshot();
        long polish = Math.min(work, Math.min(MOST_WORK, WORK_AN_ARC * arcs)) / (GROWTH * GROWTH);
        gather(worker -> worker.polish(best, polish, budget));
        return new SearchResult(market.swaps(packing.arcOf), exact(bound));
    }

    private void gather(Function<RingAnnealer, ItemPacking.Snapshot> search) {
        budget.inParallel(workers.size(), worker -> search.apply(workers.get(worker)))
                .forEach(this::merge);
        budget.report(exact(packing.value()).doubleValue(), exact(bound));
    }

    /** A crossover can end with fewer owners trading than its parents had, so the best of all three is kept. */
    private void merge(ItemPacking.Snapshot found) {
        ItemPacking.Snapshot before = packing.snapshot();
        packing.restore(PackingCrossover.of(market, found.arcOf(), before.arcOf()));
        packing.restore(Collections.max(List.of(packing.snapshot(), before, found), ItemPacking.Snapshot.ORDER)
                .arcOf());
    }

    private void tighten(long work) {
        if (!hasLookedForABound) {
            hasLookedForABound = true;
            learnFrom(Circulation.of(whole, seed, budget::isOver));
            if (packing.value() < bound) {
                prices = RingEnumeration.of(market).map(rings -> new LagrangianBound(rings, market.resources));
            }
        }
        prices.ifPresent(priced -> bound = Math.min(bound, priced.tighten(packing.value(), work, budget)));
    }

    private void learnFrom(Circulation withNoCap) {
        bound = Math.min(
                bound,
                withNoCap.bound().divide(market.unit, 0, RoundingMode.FLOOR).longValueExact());
        if (market.cap > HIGH_CAP) {
            ItemPacking.Snapshot cut = LongRingCutter.through(market, withNoCap.swaps());
            workers.getFirst().adopt(cut);
            merge(cut);
        }
    }

    private BigDecimal exact(long units) {
        return market.unit.multiply(BigDecimal.valueOf(units));
    }
}
