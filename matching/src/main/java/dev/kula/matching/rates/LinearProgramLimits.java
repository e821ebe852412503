package dev.kula.matching.rates;

import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The market as a linear program, less its cap, minimums and counterparties. Each trade has a most that it can give,
 * and draws on the limits that it shares with other trades. Every rounding loosens the program.
 */
final class LinearProgramLimits {
    static final MathContext UP = new MathContext(18, RoundingMode.CEILING);
    private static final MathContext DOWN = new MathContext(18, RoundingMode.FLOOR);

    /** A trade uses {@code share} of a limit for each base unit that it gives. */
    record LimitUse(int trade, BigDecimal share) {}

    /** A maximum, a maxWorth or a holding. */
    record SharedLimit(BigDecimal size, List<LimitUse> uses) {}

    /** By trade: the base units that its offer asks for each one that it gives. */
    final BigDecimal[] ask;

    final BigDecimal[] most;
    final List<SharedLimit> shared;

    private final Map<Integer, SharedLimit> byNumber = new LinkedHashMap<>();

    LinearProgramLimits(RateNetwork network) {
        MarketIndex index = network.index;
        ask = new BigDecimal[network.trades()];
        most = new BigDecimal[network.trades()];
        for (int number = 0; number < most.length; number++) {
            int trade = number;
            int give = network.give[trade];
            int want = network.want[trade];
            BigDecimal worth = index.line(give).worth();
            ask[trade] = worth.signum() == 0
                    ? BigDecimal.ZERO
                    : worth.divide(index.line(want).worth(), DOWN);
            most[trade] = new BigDecimal(network.ledger.left(give));
            network.ledger.forEachLimit(give, (limit, left, perUnit) -> {
                // Most orders have one trade, and its own maximum needs no price.
                if (limit != give || network.byGive.size(give) > 1) {
                    use(trade, limit, left, new BigDecimal(perUnit));
                }
            });
            network.ledger.forEachLimit(want, (limit, left, perUnit) -> use(trade, limit, left, ask[trade]));
        }
        shared = byNumber.values().stream().filter(this::canBind).toList();
    }

    private void use(int trade, int limit, BigInteger left, BigDecimal share) {
        if (share.signum() > 0) {
            BigDecimal size = new BigDecimal(left);
            most[trade] = most[trade].min(size.divide(share, UP));
            byNumber.computeIfAbsent(limit, unseen -> new SharedLimit(size, new ArrayList<>()))
                    .uses()
                    .add(new LimitUse(trade, share));
        }
    }

    private boolean canBind(SharedLimit limit) {
        return limit.uses().size() > 1
                && limit.uses().stream()
                                .map(use -> most[use.trade()].multiply(use.share()))
                                .reduce(BigDecimal.ZERO, BigDecimal::add)
                                .compareTo(limit.size())
                        > 0;
    }
}
