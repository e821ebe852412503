package dev.kula.matching.rates;

import dev.kula.matching.rates.LinearProgramLimits.LimitUse;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * Seeks the prices that make the {@link LagrangianDual} least. A price falls while more is supplied than taken, and rises while
 * less is. Only the sign of the excess counts (Riedmiller and Braun's Rprop, on logarithms), so dust, absurd rates and
 * 128-bit amounts need no scaling. Trades near a margin of 0 fill in part, in a band that narrows as prices settle.
 */
final class DualPriceSolver {
    private static final int ROUNDS = 600;
    private static final double FIRST_BAND = 1;
    private static final double LAST_BAND = 0.01;
    private static final double FIRST_STEP = 0.01;
    private static final double LEAST_STEP = 1e-7;
    private static final double MOST_STEP = 0.5;
    private static final double WIDEST = 1e15;

    private final LagrangianDual dual;
    private final int hubs;
    private final int[] from;
    private final int[] to;
    private final double[] ask;
    private final double[] value;
    private final double[] most;
    private final int[][] drawers;
    private final double[][] shares;
    private final double[] size;
    private final double[] floor;
    private final double[] unit;
    private final double[] multiple;
    private final double[] price;
    private final double[] profit;
    private final double[] flow;

    /** These have one more place than there are prices, for the level of them all, which no single price can move. */
    private final double[] excess;

    private final double[] step;
    private final double[] lastSign;

    DualPriceSolver(LagrangianDual dual) {
        this.dual = dual;
        RateNetwork network = dual.network;
        hubs = network.index.hubs();
        from = network.from;
        to = network.to;
        value = doubles(Arrays.stream(network.want).mapToObj(network.index::unitValue));
        ask = doubles(Arrays.stream(dual.limits.ask));
        most = doubles(Arrays.stream(dual.limits.most));
        floor = doubles(Arrays.stream(dual.floor));
        unit = doubles(Arrays.stream(dual.unit));
        size = doubles(dual.limits.shared.stream().map(LinearProgramLimits.SharedLimit::size));
        drawers = dual.limits.shared.stream()
                .map(limit -> limit.uses().stream().mapToInt(LimitUse::trade).toArray())
                .toArray(int[][]::new);
        shares = dual.limits.shared.stream()
                .map(limit -> doubles(limit.uses().stream().map(LimitUse::share)))
                .toArray(double[][]::new);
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

    /** @param spent the share of pricing's own time that has passed */
    TradeMargins run(DoubleSupplier spent) {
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
            done = Math.max((double) round / ROUNDS, spent.getAsDouble());
        }
        System.arraycopy(best, 0, multiple, 0, best.length);
        measure(LAST_BAND);
        double[] margin = new double[profit.length];
        double[] generosity = new double[profit.length];
        for (int trade = 0; trade < profit.length; trade++) {
            margin[trade] = profit[trade] / unit[to[trade]];
            generosity[trade] = dual.network.gain[trade] + StrictMath.log10(price[to[trade]] / price[from[trade]]);
        }
        return new TradeMargins(margin, generosity, dual.bound(best));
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

    private static double[] doubles(Stream<BigDecimal> numbers) {
        return numbers.mapToDouble(BigDecimal::doubleValue).toArray();
    }
}
