package dev.kula.matching;

import dev.kula.matching.chaining.Chaining;
import dev.kula.matching.chaining.Scan;
import java.math.BigDecimal;
import java.util.List;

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
        List<Swap> swaps = switch (options.solver()) {
            case CHAINING -> Chaining.solve(market, options, Scan.TWO_WAY);
            case CHAINING_FORWARD -> Chaining.solve(market, options, Scan.FORWARD);
            case CHAINING_REVERSE -> Chaining.solve(market, options, Scan.REVERSE);
        };
        if (check(market, swaps, options.maxLegs()) instanceof Verdict.Broken(String reason)) {
            throw new IllegalStateException("the solver's result breaks a rule: " + reason);
        }
        return new Result(value(market, swaps), null, false, swaps);
    }

    /** Holds swaps from any source to every rule of the market, in exact arithmetic. */
    public static Verdict check(Market market, List<Swap> swaps, int maxLegs) {
        return new Checker(market, maxLegs).check(swaps);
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
