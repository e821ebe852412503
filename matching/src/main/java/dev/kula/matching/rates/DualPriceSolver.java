package dev.kula.matching.rates;

import dev.kula.matching.Asset;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Solves the Lagrangian dual of a {@link LinearRelaxation}. Each hub has a price, which a trade earns on what it gives and
 * pays on what it takes, and each shared limit has a rent. At any such prices, the rents plus the profit of every trade that
 * has one bound the value. A hub's price never falls below its best want's value, so that taking a surplus earns nothing.
 *
 * <p>A price falls while more is supplied than taken, and rises while less is. Only the sign of the excess counts
 * (Riedmiller and Braun's Rprop, on logarithms), so dust, absurd rates and 128-bit amounts need no scaling. Trades near a
 * margin of 0 fill in part, in a band that narrows as prices settle.
 */
final class DualPriceSolver {

    private static final double FIRST_BAND = 1;
    private static final double LAST_BAND = 0.01;
    private static final double FIRST_STEP = 0.01;
    private static final double LEAST_STEP = 1e-7;
    private static final double MOST_STEP = 0.5;
    private static final double WIDEST = 1e15;

    /** Far more than doubles can lose in one trade's profit, as a share of its terms, and in the sum over all trades. */
    private static final double ERROR_OF_A_PROFIT = 1e-11;

    private static final double ERROR_OF_THE_SUM = 1e-9;
    /** Below this, products of prices would lose digits to underflow. */
    private static final double LEAST_UNIT = 1e-250;

    private static final MathContext SHOWN = new MathContext(9, RoundingMode.CEILING);

    private final RateNetwork network;
    private final int hubs;
    private final int[] from;
    private final int[] to;
    private final double[] ask;
    private final double[] value;
    private final double[] most;
    private final int[][] drawers;
    private final double[][] shares;
    private final double[] size;
    /** Hubs are numbered first, then limits. Each price is its floor plus a multiple of its unit. */
    private final double[] floor;

    private final double[] unit;
    private final double[] multiple;
    private final double[] price;
    private final double[] profit;
    private final double[] flow;

    /** These have an entry for each price, and a last one for a factor that moves all the prices together. */
    private final double[] excess;

    private final double[] step;
    private final double[] lastSign;

    DualPriceSolver(RateNetwork network) {
        this.network = network;
        LinearRelaxation program = new LinearRelaxation(network);
        hubs = network.index.hubs();
        from = network.from;
        to = network.to;
        value = program.value;
        ask = program.ask;
        most = Arrays.stream(program.most).mapToDouble(BigDecimal::doubleValue).toArray();
        size = program.shared.stream()
                .mapToDouble(limit -> limit.size().doubleValue())
                .toArray();
        drawers = program.shared.stream()
                .map(limit -> limit.uses().stream()
                        .mapToInt(LinearRelaxation.LimitUse::trade)
                        .toArray())
                .toArray(int[][]::new);
        shares = program.shared.stream()
                .map(limit -> limit.uses().stream()
                        .mapToDouble(use -> use.share().doubleValue())
                        .toArray())
                .toArray(double[][]::new);
        floor = new double[hubs + size.length];
        for (int trade = 0; trade < value.length; trade++) {
            floor[from[trade]] = Math.max(floor[from[trade]], value[trade]);
        }
        unit = new double[floor.length];
        Arrays.setAll(unit, at -> at < hubs ? unitOfHub(at) : unit[to[drawers[at - hubs][0]]] / shares[at - hubs][0]);
        multiple = new double[floor.length];
        price = new double[floor.length];
        profit = new double[ask.length];
        flow = new double[ask.length];
        excess = new double[floor.length + 1];
        step = new double[excess.length];
        lastSign = new double[excess.length];
        Arrays.fill(multiple, 1);
        Arrays.fill(step, FIRST_STEP);
    }

    private double unitOfHub(int hub) {
        Asset asset = network.index.asset(hub);
        double stated = floor[hub] > 0 ? floor[hub] : asset.unitPrice().doubleValue();
        return stated > 0 ? stated : StrictMath.pow(10, -asset.decimals());
    }

    /** Starts from the prices that were found for a sample of the same market. */
    void startFrom(DualPriceSolver sample) {
        Map<Asset, Double> known = new HashMap<>();
        for (int hub = 0; hub < sample.hubs; hub++) {
            known.put(sample.network.index.asset(hub), sample.multiple[hub]);
        }
        for (int hub = 0; hub < hubs; hub++) {
            multiple[hub] = known.getOrDefault(network.index.asset(hub), multiple[hub]);
        }
    }

    TradeMargins run(int rounds, TimeBudget budget) {
        double[] best = multiple.clone();
        double least = Double.POSITIVE_INFINITY;
        double done = 0;
        for (int round = 1; done < 1; round++) {
            double bound = measure(FIRST_BAND * StrictMath.pow(LAST_BAND / FIRST_BAND, done));
            if (bound < least) {
                least = bound;
                best = multiple.clone();
            }
            move();
            done = Math.max((double) round / rounds, budget.spent());
        }
        System.arraycopy(best, 0, multiple, 0, best.length);
        measure(LAST_BAND);
        double[] logPrice = Arrays.stream(price, 0, hubs).map(StrictMath::log10).toArray();
        double[] margin = new double[profit.length];
        double[] generosity = new double[profit.length];
        for (int trade = 0; trade < profit.length; trade++) {
            margin[trade] = profit[trade] / unit[to[trade]];
            generosity[trade] = network.gain[trade] + logPrice[to[trade]] - logPrice[from[trade]];
        }
        return new TradeMargins(margin, generosity, provenBound());
    }

    /** The bound at the last prices measured, raised by more than rounding can have taken. Null if a double cannot hold it. */
    private @Nullable BigDecimal provenBound() {
        double bound = 0;
        for (int limit = 0; limit < size.length; limit++) {
            bound += price[hubs + limit] * size[limit];
        }
        for (int trade = 0; trade < profit.length; trade++) {
            // Rents can cancel a profit only if they are no larger than these terms.
            double terms = price[to[trade]] + price[from[trade]] * ask[trade];
            bound += most[trade] * Math.max(0, profit[trade] + ERROR_OF_A_PROFIT * terms);
        }
        boolean isInRange = Double.isFinite(bound) && Arrays.stream(unit).allMatch(each -> each > LEAST_UNIT);
        return isInRange ? new BigDecimal(bound * (1 + ERROR_OF_THE_SUM), SHOWN).stripTrailingZeros() : null;
    }

    /** Finds each excess of supply, and returns the bound in floating point. */
    private double measure(double band) {
        Arrays.setAll(price, at -> floor[at] + unit[at] * multiple[at]);
        Arrays.fill(excess, 0);
        double bound = 0;
        for (int trade = 0; trade < profit.length; trade++) {
            profit[trade] = price[to[trade]] - (price[from[trade]] - value[trade]) * ask[trade];
        }
        for (int limit = 0; limit < size.length; limit++) {
            bound += price[hubs + limit] * size[limit];
            for (int draw = 0; draw < drawers[limit].length; draw++) {
                profit[drawers[limit][draw]] -= price[hubs + limit] * shares[limit][draw];
            }
        }
        for (int trade = 0; trade < profit.length; trade++) {
            double fill = 0.5 + profit[trade] / (2 * band * unit[to[trade]]);
            flow[trade] = most[trade] * Math.max(0, Math.min(1, fill));
            excess[to[trade]] += flow[trade];
            excess[from[trade]] -= flow[trade] * ask[trade];
            bound += most[trade] * Math.max(0, profit[trade]);
        }
        for (int limit = 0; limit < size.length; limit++) {
            excess[hubs + limit] = size[limit];
            for (int draw = 0; draw < drawers[limit].length; draw++) {
                excess[hubs + limit] -= flow[drawers[limit][draw]] * shares[limit][draw];
            }
        }
        for (int at = 0; at < price.length; at++) {
            excess[price.length] += excess[at] * unit[at] * multiple[at];
        }
        return bound;
    }

    private void move() {
        double level = factor(multiple.length);
        for (int at = 0; at < multiple.length; at++) {
            multiple[at] = Math.clamp(multiple[at] * level * factor(at), 1 / WIDEST, WIDEST);
        }
    }

    /** A step grows while its direction holds, and halves when that turns. */
    private double factor(int at) {
        double sign = excess[at] > 0 ? 1 : excess[at] < 0 ? -1 : 0;
        double turn = sign * lastSign[at];
        step[at] = Math.clamp(step[at] * (turn > 0 ? 1.2 : turn < 0 ? 0.5 : 1), LEAST_STEP, MOST_STEP);
        lastSign[at] = turn < 0 ? 0 : sign;
        return lastSign[at] > 0 ? 1 / (1 + step[at]) : lastSign[at] < 0 ? 1 + step[at] : 1;
    }
}
