package dev.kula.matching.items;

import dev.kula.matching.flow.Circulation;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Anneals in epochs, each four times as long as the last, so that a good result comes early and a better one later.
 * Between epochs it tightens the bound, and it stops when the best result meets it.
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

    private Optional<LagrangianBound> prices = Optional.empty();
    private ItemPacking.Snapshot best;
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
        best = new ItemPacking(market).snapshot();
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
            if (epoch > firstWork && best.value() < bound && !budget.isOver()) {
                tighten(epoch / GROWTH);
            }
            work *= GROWTH;
        } while (work <= lastWork && best.value() < bound && budget.spent() < 1 - SHARE_FOR_POLISH);

        long polish = Math.min(work, Math.min(MOST_WORK, WORK_AN_ARC * arcs)) / (GROWTH * GROWTH);
        gather(worker -> worker.polish(best, polish, budget));
        return new SearchResult(market.swaps(best.arcOf()), exact(bound));
    }

    private void gather(Function<RingAnnealer, ItemPacking.Snapshot> search) {
        budget.inParallel(workers.size(), worker -> search.apply(workers.get(worker)))
                .forEach(this::keepIfBetter);
        budget.report(exact(best.value()).doubleValue(), exact(bound));
    }

    private void keepIfBetter(ItemPacking.Snapshot found) {
        if (ItemPacking.Snapshot.ORDER.compare(found, best) > 0) {
            best = found;
        }
    }

    private void tighten(long work) {
        if (!hasLookedForABound) {
            hasLookedForABound = true;
            learnFrom(Circulation.of(whole, seed, budget::isOver));
            if (best.value() < bound) {
                prices = RingEnumeration.of(market).map(rings -> new LagrangianBound(rings, market.resources));
            }
        }
        prices.ifPresent(priced -> bound = Math.min(bound, priced.tighten(best.value(), work, budget)));
    }

    private void learnFrom(Circulation withNoCap) {
        bound = Math.min(
                bound,
                withNoCap.bound().divide(market.unit, 0, RoundingMode.FLOOR).longValueExact());
        if (market.cap > HIGH_CAP) {
            ItemPacking.Snapshot cut = LongRingCutter.through(market, withNoCap.swaps());
            workers.getFirst().adopt(cut);
            keepIfBetter(cut);
        }
    }

    private BigDecimal exact(long units) {
        return market.unit.multiply(BigDecimal.valueOf(units));
    }
}
