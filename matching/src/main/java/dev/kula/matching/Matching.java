package dev.kula.matching;

import dev.kula.matching.amounts.Dust;
import dev.kula.matching.best.Best;
import dev.kula.matching.chaining.Chaining;
import dev.kula.matching.chaining.Scan;
import dev.kula.matching.search.Budget;
import dev.kula.matching.search.Found;
import java.math.BigDecimal;
import java.util.List;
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
        Found found = switch (options.solver()) {
            case BEST -> new Dust(market, options).sweep(Best.solve(market, options, new Budget(options, listener)));
            case CHAINING -> new Found(Chaining.solve(market, options, Scan.TWO_WAY), null);
            case CHAINING_FORWARD -> new Found(Chaining.solve(market, options, Scan.FORWARD), null);
            case CHAINING_REVERSE -> new Found(Chaining.solve(market, options, Scan.REVERSE), null);
        };
        Ledger ledger = new Ledger(market);
        if (new Checker(ledger, options.maxLegs()).check(found.swaps()) instanceof Verdict.Broken(String reason)) {
            throw new IllegalStateException("the solver's result breaks a rule: " + reason);
        }
        BigDecimal value = ledger.value();
        BigDecimal bound = found.bound();
        return new Result(value, bound, bound != null && value.compareTo(bound) >= 0, found.swaps());
    }

    /** Holds swaps from any source to every rule of the market, in exact arithmetic. */
    public static Verdict check(Market market, List<Swap> swaps, int maxLegs) {
        return new Checker(new Ledger(market), maxLegs).check(swaps);
    }

    /** The sum over legs of amount x price x weight. Relays have no value. */
    public static BigDecimal value(Market market, List<Swap> swaps) {
        return swaps.stream()
                .flatMap(swap -> swap.lockedLegs().stream())
                .map(leg -> new BigDecimal(leg.amount())
                        .multiply(market.asset(leg.asset()).unitPrice())
                        .multiply(market.want(leg).weight()))
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .stripTrailingZeros();
    }
}
