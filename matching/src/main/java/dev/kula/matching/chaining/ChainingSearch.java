package dev.kula.matching.chaining;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.Search;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;

/**
 * Chaining never undoes a ring, so what it finds depends on the order of its roots. While that is cheap, this runs it
 * afresh in a few orders and keeps the best.
 */
public record ChainingSearch(ScanDirection direction, PriorityRule rule) implements Search {
    public static final ChainingSearch DEFAULT = new ChainingSearch(ScanDirection.TWO_WAY, PriorityRule.STATED);

    private static final int MOST_RUNS = 8;
    /** Counted in steps and not in time, so that a seed gives one result on every machine. */
    private static final long WORK_FOR_MORE_RUNS = 1_000_000;

    private static final int BRIEF_SWAPS = 100;
    private static final long BRIEF_WORK = 100_000;
    private static final long BRIEF_WORK_A_LINE = 4;

    @Override
    public SearchResult run(CapacityLedger market, Options options, TimeBudget budget) {
        Random random = new Random(options.seed());
        List<Swap> best = List.of();
        BigDecimal bestValue = BigDecimal.ZERO;
        long work = 0;
        for (int count = 0; count < MOST_RUNS && work < WORK_FOR_MORE_RUNS && !budget.isOver(); count++) {
            ChainingRun run = start(market, options, random);
            List<Swap> swaps = run.until(budget::isOver);
            BigDecimal value = market.index().value(swaps);
            if (best.isEmpty() || value.compareTo(bestValue) > 0) {
                best = swaps;
                bestValue = value;
            }
            work += run.work();
        }
        return new SearchResult(best, null);
    }

    /** A single run to its end, as the paper has it. */
    public List<Swap> once(CapacityLedger market, Options options) {
        return start(market, options, new Random(options.seed())).until(() -> false);
    }

    /** The start of a single run, which takes about as long as reading the market a few times. */
    public List<Swap> briefly(CapacityLedger market, Options options) {
        ChainingRun run = start(market, options, new Random(options.seed()));
        return run.until(() -> run.swapsFound() >= BRIEF_SWAPS
                || run.work() > BRIEF_WORK + BRIEF_WORK_A_LINE * market.index().lines());
    }

    private ChainingRun start(CapacityLedger market, Options options, Random random) {
        CapacityLedger ordered = market.select(OfferOrdering.of(market, rule, random), line -> true);
        return new ChainingRun(ChainingNetwork.of(ordered, rule != PriorityRule.STATED), options.maxLegs(), direction);
    }
}
