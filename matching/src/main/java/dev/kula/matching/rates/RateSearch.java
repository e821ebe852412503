package dev.kula.matching.rates;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.graph.IntSort;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.BestResultKeeper;
import dev.kula.matching.search.Search;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Searches any market: it prices the assets, makes attempts by several plans, and keeps the best. */
public final class RateSearch implements Search {
    /** It seeks no longer ring than this, whatever the cap. */
    public static final int MOST_LEGS = 16;

    /** Shares of a time limit. What attempts leave is for checking the result. */
    private static final double PRICING_SHARE = 0.2;

    private static final double ATTEMPTS_END = 0.9;

    private static final int PRICING_ROUNDS = 600;
    private static final int ATTEMPTS_WITHOUT_A_LIMIT = 4;
    private static final int ATTEMPTS_IF_SMALL = 12;
    private static final int SMALL = 1_000;
    private static final int MOST_ATTEMPTS = 24;

    @Override
    public SearchResult run(CapacityLedger market, Options options, TimeBudget budget) {
        RateNetwork network = RateNetwork.of(market);
        TradeMargins prices = new DualPriceSolver(network)
                .run(PRICING_ROUNDS, budget.until(Math.min(1, budget.spent() + PRICING_SHARE)));
        int trades = network.trades();
        int attempts = trades <= SMALL
                ? ATTEMPTS_IF_SMALL
                : budget.usesAllItsTime() ? MOST_ATTEMPTS : ATTEMPTS_WITHOUT_A_LIMIT;
        Random random = new Random(options.seed());
        List<AttemptPlan> plans = IntStream.range(0, attempts)
                .mapToObj(number -> AttemptPlan.draw(number, random))
                .toList();
        BestResultKeeper ranking = new BestResultKeeper(market.index());
        List<Swap> found = new ArrayList<>();
        int first = 0;
        while (first < attempts && (first == 0 || budget.spent() < ATTEMPTS_END)) {
            // Against the clock the first attempt runs alone, since one that ends is worth more than two cut short.
            int size = first == 0 && budget.usesAllItsTime() ? 1 : budget.workers();
            List<AttemptPlan> batch = plans.subList(first, Math.min(attempts, first + size));
            AttemptPace pace = AttemptPace.from(budget, ATTEMPTS_END, first == 0, network);
            budget.inParallel(
                            batch.size(), at -> new GreedyAttempt(network, prices, batch.get(at), options, pace).run())
                    .forEach(swaps -> {
                        ranking.consider(swaps);
                        found.addAll(swaps);
                    });
            first += size;
            budget.report(ranking.value().doubleValue(), prices.bound());
        }
        if (trades <= SMALL && !found.isEmpty() && budget.spent() < ATTEMPTS_END) {
            combine(found, market, options, budget, ranking);
        }
        return new SearchResult(ranking.best(), prices.bound());
    }

    /**
     * Where a few large rings hold most of the value, each attempt finds only some of them. So this takes the most valuable
     * swaps of all attempts that fit together, and makes one more attempt on what they leave.
     */
    private static void combine(
            List<Swap> found, CapacityLedger market, Options options, TimeBudget budget, BestResultKeeper ranking) {
        CapacityLedger rest = market.copy();
        List<Swap> kept = new ArrayList<>();
        int[] byValue = IntSort.byDoubleKey(
                IntStream.range(0, found.size()).toArray(),
                at -> -market.index().value(List.of(found.get(at))).doubleValue());
        for (int at : byValue) {
            if (rest.spendIfItFits(found.get(at))) {
                kept.add(found.get(at));
            }
        }
        RateNetwork network = RateNetwork.of(rest);
        TradeMargins prices = new DualPriceSolver(network).run(PRICING_ROUNDS, budget.until(1));
        AttemptPlan plan = AttemptPlan.draw(0, new Random(options.seed()));
        AttemptPace pace = AttemptPace.from(budget, ATTEMPTS_END, false, network);
        ranking.consider(kept, new GreedyAttempt(network, prices, plan, options, pace).run());
    }
}
