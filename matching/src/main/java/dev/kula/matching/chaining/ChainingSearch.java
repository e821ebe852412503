package dev.kula.matching.chaining;

import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;

/**
 * Chaining never undoes a ring, so what it finds depends on the order of its roots. While that is cheap, this runs it
 * afresh in a few orders and keeps the best.
 */
public final class ChainingSearch {
    private static final int MOST_RUNS = 8;

    /** Counted in steps and not in time, so that a seed gives one result on every machine. */
    private static final long WORK_FOR_MORE_RUNS = 1_000_000;

    private ChainingSearch() {}

    /** By stated priority, which no other rule beats on the markets of quantities where the best solver uses chaining. */
    public static List<Swap> solve(Market market, Options options, ScanDirection scan) {
        return solve(market, options, scan, PriorityRule.STATED);
    }

    public static List<Swap> solve(Market market, Options options, ScanDirection scan, PriorityRule rule) {
        BooleanSupplier outOfTime = timer(options);
        Random lot = new Random(options.seed());
        List<Swap> best = List.of();
        BigDecimal bestValue = BigDecimal.ZERO;
        long work = 0;
        for (int run = 0; run < MOST_RUNS && work < WORK_FOR_MORE_RUNS && !outOfTime.getAsBoolean(); run++) {
            var routine = new ChainingRun(market, network(market, rule, lot), options.maxLegs(), scan, outOfTime);
            List<Swap> swaps = routine.run();
            BigDecimal value = Matching.value(market, swaps);
            if (best.isEmpty() || value.compareTo(bestValue) > 0) {
                best = swaps;
                bestValue = value;
            }
            work += routine.work();
        }
        return best;
    }

    /** A single run, as the paper has it. */
    public static List<Swap> once(Market market, Options options, ScanDirection scan) {
        return once(market, options, scan, PriorityRule.STATED);
    }

    public static List<Swap> once(Market market, Options options, ScanDirection scan, PriorityRule rule) {
        ChainingNetwork network = network(market, rule, new Random(options.seed()));
        return new ChainingRun(market, network, options.maxLegs(), scan, timer(options)).run();
    }

    private static ChainingNetwork network(Market market, PriorityRule rule, Random lot) {
        return new ChainingNetwork(OfferOrdering.of(market, rule, lot), rule != PriorityRule.STATED);
    }

    private static BooleanSupplier timer(Options options) {
        long started = System.nanoTime();
        Duration limit = options.timeLimit();
        return () ->
                limit != null && Duration.ofNanos(System.nanoTime() - started).compareTo(limit) >= 0;
    }
}
