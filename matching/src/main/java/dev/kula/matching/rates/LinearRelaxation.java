package dev.kula.matching.rates;

import dev.kula.matching.Want;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The market as a linear program, less its cap, minimums and counterparties. Each trade has a most that it can give, and
 * draws on the limits that it shares with other trades. Every rounding loosens the program.
 */
final class LinearRelaxation {
    private static final MathContext UP = new MathContext(18, RoundingMode.CEILING);
    private static final MathContext DOWN = new MathContext(18, RoundingMode.FLOOR);

    /** A trade uses {@code share} of a limit for each base unit that it gives. */
    record LimitUse(int trade, BigDecimal share) {}

    /** A maximum, a maxWorth or a holding. */
    record SharedLimit(BigDecimal size, List<LimitUse> uses) {}

    /** By trade: the base units that it asks for each one that it gives, and the value of each one that it takes. */
    final double[] ask;

    final double[] value;
    final BigDecimal[] most;
    final List<SharedLimit> shared;

    private final Map<Integer, SharedLimit> byNumber = new LinkedHashMap<>();

    LinearRelaxation(RateNetwork network) {
        ask = new double[network.trades()];
        value = new double[network.trades()];
        most = new BigDecimal[network.trades()];
        MarketIndex index = network.index;
        double[] price = new double[index.hubs()];
        Arrays.setAll(
                price,
                hub -> index.isRelay(hub) ? 0 : index.asset(hub).unitPrice().doubleValue());
        for (int trade = 0; trade < most.length; trade++) {
            Want want = index.want(network.want[trade]);
            BigDecimal worth = index.line(network.give[trade]).worth();
            BigDecimal asked = worth.signum() == 0 ? BigDecimal.ZERO : worth.divide(want.worth(), DOWN);
            ask[trade] = asked.doubleValue();
            value[trade] = price[network.from[trade]] * want.weight().doubleValue();
            addLimits(network, trade, asked);
        }
        shared = byNumber.values().stream().filter(this::canBind).toList();
    }

    private void addLimits(RateNetwork network, int trade, BigDecimal asked) {
        int give = network.give[trade];
        most[trade] = new BigDecimal(network.ledger.left(give));
        network.ledger.forEachLimit(give, (limit, left, perUnit) -> {
            if (limit != give || network.byGive.size(give) > 1) {
                use(trade, limit, left, new BigDecimal(perUnit));
            }
        });
        network.ledger.forEachLimit(network.want[trade], (limit, left, perUnit) -> use(trade, limit, left, asked));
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
        BigDecimal used = BigDecimal.ZERO;
        for (LimitUse use : limit.uses()) {
            used = used.add(most[use.trade()].multiply(use.share()));
        }
        return limit.uses().size() > 1 && used.compareTo(limit.size()) > 0;
    }
}
