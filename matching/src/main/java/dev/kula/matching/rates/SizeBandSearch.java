package dev.kula.matching.rates;

import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import dev.kula.matching.partition.PartitionedSearch;
import dev.kula.matching.search.BestResultKeeper;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For a market too large to search whole within a time limit. Most of a book's value lies in its largest orders, and a band
 * of some thousands finds nearly as much for each order as the whole book would. So this sorts the offers by size, and
 * searches band after band in parallel.
 *
 * <p>Orders of like size nearly fill each other, and rings for their small remainders would take most of the time. So each
 * pass has a floor on the value of a leg, and leaves what is smaller to the next.
 */
public final class SizeBandSearch {
    private static final int OFFERS_A_BAND = 6_000;
    private static final int PRICING_ROUNDS = 200;
    /** Each pass sets its floor a little under the size of the offer that stands at this share of the book. */
    private static final double[] DEPTH_BY_PASS = {0.35, 0.7};

    private static final double FLOOR_UNDER_SIZE = 0.9;
    /** Shares of the time limit. What the search leaves is for checking the result. */
    private static final double BOUND_SHARE = 0.02;

    private static final double SEARCH_END = 0.9;
    /** If the first pass ends by this share, there is time to search the market whole. */
    private static final double EARLY = 0.1;

    private final CapacityLedger market;
    private final Options options;
    private final TimeBudget budget;
    private final CapacityLedger rest;
    private final List<Swap> swaps = new ArrayList<>();
    private final AtomicBoolean needsBound = new AtomicBoolean(true);
    private volatile @Nullable BigDecimal bound;

    private SizeBandSearch(CapacityLedger market, Options options, TimeBudget budget) {
        this.market = market;
        this.options = options;
        this.budget = budget;
        rest = market.copy();
    }

    public static boolean suits(MarketIndex index, TimeBudget budget) {
        return budget.usesAllItsTime() && index.offers() > 3 * OFFERS_A_BAND;
    }

    /** A {@link Search}. */
    public static SearchResult run(CapacityLedger market, Options options, TimeBudget budget) {
        return new SizeBandSearch(market, options, budget).run();
    }

    private SearchResult run() {
        double[] size = sizes();
        int[] offers = largestFirst(size, 0);
        for (int pass = 0; pass < DEPTH_BY_PASS.length && (pass == 0 || hasTime()); pass++) {
            double floor = FLOOR_UNDER_SIZE * size[offers[(int) (DEPTH_BY_PASS[pass] * offers.length)]];
            int[] large = pass == 0
                    ? Arrays.stream(offers)
                            .takeWhile(offer -> size[offer] >= floor)
                            .toArray()
                    : largestFirst(sizes(), floor);
            keep(searchBands(large, floor));
            if (pass == 0 && budget.spent() < EARLY) {
                return withTheWhole();
            }
        }
        if (hasTime()) {
            swaps.addAll(new PartitionedSearch(new RateSearch())
                    .run(rest, options, budget.until(SEARCH_END))
                    .swaps());
        }
        return new SearchResult(swaps, bound);
    }

    private SearchResult withTheWhole() {
        SearchResult whole = new RateSearch().run(market, options, budget.until(1, budget::report));
        BestResultKeeper keeper = new BestResultKeeper(market.index());
        keeper.consider(whole.swaps());
        keeper.consider(swaps);
        return new SearchResult(keeper.best(), whole.bound());
    }

    private List<Swap> searchBands(int[] offers, double floor) {
        AtomicInteger next = new AtomicInteger();
        List<Swap> found = new ArrayList<>();
        budget.inParallel(budget.workers(), worker -> {
                    List<Swap> own = new ArrayList<>();
                    // The first band is searched however late it is, since the bound comes from its prices.
                    for (int first = next.getAndAdd(OFFERS_A_BAND);
                            first < offers.length && (first == 0 || hasTime());
                            first = next.getAndAdd(OFFERS_A_BAND)) {
                        own.addAll(searchBand(
                                Arrays.copyOfRange(offers, first, Math.min(offers.length, first + OFFERS_A_BAND)),
                                floor));
                    }
                    return own;
                })
                .forEach(found::addAll);
        return found;
    }

    private List<Swap> searchBand(int[] band, double floor) {
        Arrays.sort(band);
        RateNetwork network = RateNetwork.of(rest.select(band, line -> true));
        DualPriceSolver solver = new DualPriceSolver(network);
        TradeMargins prices = solver.run(PRICING_ROUNDS, budget.until(SEARCH_END));
        boolean isFirst = needsBound.getAndSet(false);
        if (isFirst) {
            DualPriceSolver whole = new DualPriceSolver(RateNetwork.unsorted(market));
            whole.startFrom(solver);
            bound = whole.run(PRICING_ROUNDS, budget.until(budget.spent() + BOUND_SHARE))
                    .bound();
        }
        var pace = AttemptPace.from(budget.countingWork(), SEARCH_END, isFirst, network);
        return new GreedyAttempt(network, prices, AttemptPlan.forABand(floor, options.seed()), options, pace).run();
    }

    /** Bands share nothing but holdings. A swap is dropped if those before it have left too little of one. */
    private void keep(List<Swap> found) {
        boolean isLastPass = !hasTime();
        if (isLastPass
                && IntStream.range(0, rest.index().lines())
                        .allMatch(line -> rest.holdingLimit(line) == CapacityLedger.NO_LIMIT)) {
            swaps.addAll(found);
            return;
        }
        for (Swap swap : found) {
            if (rest.spendIfItFits(swap)) {
                swaps.add(swap);
            }
        }
        budget.report(market.index().value(swaps).doubleValue(), bound);
    }

    private boolean hasTime() {
        return budget.spent() < SEARCH_END;
    }

    /** By offer: the value of all that it can still give. */
    private double[] sizes() {
        MarketIndex index = rest.index();
        double[] price = new double[index.hubs()];
        Arrays.setAll(price, hub -> index.asset(hub).unitPrice().doubleValue());
        double[] size = new double[index.offers()];
        for (int offer = 0; offer < size.length; offer++) {
            for (int give = index.firstLine(offer); give < index.firstWant(offer); give++) {
                size[offer] += rest.mostToGive(give).doubleValue() * price[index.hubOf(give)];
            }
        }
        return size;
    }

    private static int[] largestFirst(double[] size, double least) {
        long[] keys = new long[size.length];
        // The bits of a float that is not negative sort as the number does, and leave room for the offer.
        Arrays.setAll(keys, offer -> (long) -Float.floatToIntBits((float) size[offer]) << Integer.SIZE | offer);
        Arrays.sort(keys);
        return Arrays.stream(keys)
                .mapToInt(key -> (int) key)
                .takeWhile(offer -> size[offer] >= least)
                .toArray();
    }
}
