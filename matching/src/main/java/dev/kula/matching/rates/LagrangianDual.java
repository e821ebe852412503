package dev.kula.matching.rates;

import dev.kula.matching.Asset;
import dev.kula.matching.rates.LinearProgramLimits.LimitUse;
import dev.kula.matching.rates.LinearProgramLimits.SharedLimit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;

/**
 * The Lagrangian dual of {@link LinearProgramLimits}. Each hub has a price, which a trade earns on what it gives and pays on what it
 * takes, and each shared limit has a rent. At any such prices, the rents plus the profit of every trade that has one
 * bound the value. A hub's price never falls below its best want's value, so that taking a surplus earns nothing.
 *
 * <p>Hubs are numbered first, then limits. Each price is its floor plus a multiple of its unit.
 */
final class LagrangianDual {
    private static final MathContext SHOWN = new MathContext(12, RoundingMode.CEILING);

    final RateNetwork network;
    final LinearProgramLimits limits;
    final BigDecimal[] floor;
    final BigDecimal[] unit;

    LagrangianDual(RateNetwork network) {
        this.network = network;
        limits = new LinearProgramLimits(network);
        floor = new BigDecimal[network.index.hubs() + limits.shared.size()];
        unit = new BigDecimal[floor.length];
        Arrays.fill(floor, BigDecimal.ZERO);
        for (int want : network.want) {
            int hub = network.index.hubOf(want);
            floor[hub] = floor[hub].max(network.index.unitValue(want));
        }
        for (int hub = 0; hub < network.index.hubs(); hub++) {
            Asset asset = network.index.asset(hub);
            BigDecimal price = floor[hub].signum() > 0 ? floor[hub] : asset.unitPrice();
            unit[hub] = price.signum() > 0 ? price : BigDecimal.ONE.scaleByPowerOfTen(-asset.decimals());
        }
        for (int limit = 0; limit < limits.shared.size(); limit++) {
            LimitUse first = limits.shared.get(limit).uses().getFirst();
            unit[network.index.hubs() + limit] =
                    unit[network.to[first.trade()]].divide(first.share(), LinearProgramLimits.UP);
        }
    }

    /** A proven bound, in exact arithmetic, for any finite multiples that are not negative. */
    BigDecimal bound(double[] multiples) {
        BigDecimal[] price = new BigDecimal[floor.length];
        Arrays.setAll(
                price, at -> floor[at].add(unit[at].multiply(new BigDecimal(multiples[at], LinearProgramLimits.UP))));
        BigDecimal[] profit = new BigDecimal[network.trades()];
        Arrays.setAll(profit, trade -> {
            BigDecimal paid = price[network.from[trade]].subtract(network.index.unitValue(network.want[trade]));
            return price[network.to[trade]].subtract(paid.multiply(limits.ask[trade]));
        });
        BigDecimal bound = BigDecimal.ZERO;
        int at = network.index.hubs();
        for (SharedLimit limit : limits.shared) {
            BigDecimal rent = price[at++];
            bound = bound.add(rent.multiply(limit.size()));
            for (LimitUse draw : limit.uses()) {
                profit[draw.trade()] = profit[draw.trade()].subtract(rent.multiply(draw.share()));
            }
        }
        for (int trade = 0; trade < profit.length; trade++) {
            if (profit[trade].signum() > 0) {
                bound = bound.add(profit[trade].multiply(limits.most[trade]));
            }
        }
        return bound.round(SHOWN).stripTrailingZeros();
    }
}
