package dev.kula.matching;

import dev.kula.matching.explain.UnfilledOfferExplainer;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.SwapValue;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import dev.kula.matching.strategy.SearchSelector;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Finds, checks and values swaps. Stateless, and safe to call from any thread.
 *
 * {@snippet :
 * Result result = Matching.match(new Market(assets, offers), Options.DEFAULT.withMaxLegs(4));
 * }
 */
public final class Matching {
    private Matching() {}

    /** Searches the market. The result has passed {@link #check}. */
    public static Result match(Market market, Options options) {
        return match(market, options, progress -> {});
    }

    /** The same, telling a listener of each better result on the way. It is called from the search's threads, in turn. */
    public static Result match(Market market, Options options, Consumer<Progress> listener) {
        TimeBudget budget = TimeBudget.of(options.timeLimit(), System::nanoTime, listener);
        SearchResult found = SearchSelector.forSolver(options.solver()).run(CapacityLedger.of(market), options, budget);
        MovedTotals totals = new MovedTotals(market);
        if (new SwapChecker(totals, options.maxLegs()).check(found.swaps()) instanceof Verdict.Broken(String reason)) {
            throw new IllegalStateException("the solver's result breaks a rule: " + reason);
        }
        BigDecimal value = totals.value();
        BigDecimal bound = found.bound();
        return new Result(value, bound, bound != null && value.compareTo(bound) >= 0, found.swaps());
    }

    /** Holds swaps from any source to every rule of the market, in exact arithmetic. */
    public static Verdict check(Market market, List<Swap> swaps, int maxLegs) {
        return new SwapChecker(new MovedTotals(market), maxLegs).check(swaps);
    }

    /**
     * Why each offer that valid swaps leave wholly or partly unfilled has not filled, by id and in the market's order.
     * The cap is taken from the options. The work is bounded by a count of steps, and not by their time limit.
     */
    public static Map<String, Reason> explain(Market market, List<Swap> swaps, Options options) {
        return explain(
                market, swaps, options, market.offers().stream().map(Offer::id).toList());
    }

    /** The same for some of the market's offers only, in the order given. */
    public static Map<String, Reason> explain(
            Market market, List<Swap> swaps, Options options, Collection<String> offers) {
        return UnfilledOfferExplainer.explain(market, swaps, options, offers);
    }

    /**
     * Each offer's price improvement in a swap, by id: the worth it receives over the worth it gives, less 1, to 16
     * digits. An offer that sets no worth on what it gives has none.
     */
    public static Map<String, BigDecimal> improvements(Market market, Swap swap) {
        return PriceImprovements.of(market, swap);
    }

    /** The sum over legs of amount x price x weight. Relays have no value. */
    public static BigDecimal value(Market market, List<Swap> swaps) {
        return SwapValue.of(market, swaps);
    }
}
