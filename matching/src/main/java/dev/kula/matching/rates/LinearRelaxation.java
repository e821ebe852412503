package dev.kula.matching.rates;

import dev.kula.matching.graph.IntList;
import dev.kula.matching.index.MarketIndex;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The market as a linear program, less its cap, minimums and counterparties. Each trade has a most that it can give, and
 * draws on the limits that it shares with other trades.
 */
final class LinearRelaxation {
    /** A maximum, a maxWorth or a holding, of which each trade uses its share for each base unit that it gives. */
    static final class SharedLimit {
        final double size;
        final IntList trades = new IntList();
        double[] shares = new double[1];

        private SharedLimit(double size) {
            this.size = size;
        }

        private void add(int trade, double share) {
            shares = trades.size() < shares.length ? shares : Arrays.copyOf(shares, 2 * shares.length);
            shares[trades.size()] = share;
            trades.add(trade);
        }
    }

    /** By trade: the base units that it asks for each one that it gives, and the value of each one that it takes. */
    final double[] ask;

    final double[] value;
    final double[] most;
    final List<SharedLimit> shared;

    private final Map<Integer, SharedLimit> byNumber = new LinkedHashMap<>();

    LinearRelaxation(RateNetwork network) {
        ask = new double[network.trades()];
        value = new double[network.trades()];
        most = new double[network.trades()];
        MarketIndex index = network.index;
        double[] price = new double[index.hubs()];
        Arrays.setAll(
                price,
                hub -> index.isRelay(hub) ? 0 : index.asset(hub).unitPrice().doubleValue());
        for (int trade = 0; trade < most.length; trade++) {
            ask[trade] = StrictMath.pow(10, -network.gain[trade]);
            value[trade] = price[network.from[trade]]
                    * index.want(network.want[trade]).weight().doubleValue();
            addLimits(network, trade);
        }
        shared = byNumber.values().stream().filter(this::canBind).toList();
    }

    private void addLimits(RateNetwork network, int trade) {
        int give = network.give[trade];
        most[trade] = Double.POSITIVE_INFINITY;
        network.ledger.forEachLimit(
                give,
                (limit, left, perUnit) -> use(
                        trade,
                        limit,
                        left.doubleValue(),
                        perUnit.doubleValue(),
                        limit != give || network.byGive.size(give) > 1));
        network.ledger.forEachLimit(
                network.want[trade], (limit, left, perUnit) -> use(trade, limit, left.doubleValue(), ask[trade], true));
    }

    private void use(int trade, int limit, double size, double share, boolean mayBeShared) {
        if (share > 0) {
            most[trade] = Math.min(most[trade], size / share);
            if (mayBeShared) {
                byNumber.computeIfAbsent(limit, unseen -> new SharedLimit(size)).add(trade, share);
            }
        }
    }

    private boolean canBind(SharedLimit limit) {
        double used = 0;
        for (int at = 0; at < limit.trades.size(); at++) {
            used += most[limit.trades.get(at)] * limit.shares[at];
        }
        return limit.trades.size() > 1 && used > limit.size;
    }
}
