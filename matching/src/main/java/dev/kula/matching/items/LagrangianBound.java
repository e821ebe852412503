package dev.kula.matching.items;

import dev.kula.matching.search.TimeBudget;
import java.util.Arrays;

/**
 * A Lagrangian bound. Put any prices on the resources: no packing is worth more than their sum, plus for each node the
 * greatest profit of a ring listed under it. Subgradient steps move the prices toward the least such bound, which is
 * that of the linear relaxation.
 */
final class LagrangianBound {
    private static final double MEMORY = 0.85;
    private static final int STEPS_BEFORE_SLOWING = 25;
    private static final double SLOWEST_PACE = 1e-4;
    /** Far more than doubles can lose in these sums. */
    private static final double ROUNDING = 1e-9;

    private final int[] firstOfNode;
    private final int[] firstResource;
    private final int[] resources;
    private final long[] value;
    private final double[] price;
    private final double[] direction;
    private final int[] uses;
    private double least = Double.POSITIVE_INFINITY;
    private double pace = 1;
    private int stepsWithoutGain;

    LagrangianBound(RingEnumeration rings, int resourceCount) {
        firstOfNode = rings.firstOfNode.toArray();
        firstResource = rings.firstResource.toArray();
        resources = rings.resources.toArray();
        value = rings.value;
        price = new double[resourceCount];
        direction = new double[resourceCount];
        uses = new int[resourceCount];
    }

    /** Works on the prices until the bound meets what has been reached, or the work or the time is used up. */
    long tighten(long reached, long work, TimeBudget budget) {
        for (long done = 0;
                done < work && bound() > reached && pace > SLOWEST_PACE && !budget.isOver();
                done += resources.length + price.length + 1) {
            double now = evaluate();
            if (now < least) {
                least = now;
                stepsWithoutGain = 0;
            } else if (++stepsWithoutGain % STEPS_BEFORE_SLOWING == 0) {
                pace *= 0.7;
            }
            step(now - reached);
        }
        return bound();
    }

    private long bound() {
        return (long) Math.floor(least * (1 + ROUNDING));
    }

    private double evaluate() {
        double total = 0;
        for (double each : price) {
            total += each;
        }
        Arrays.fill(uses, 0);
        for (int node = 0; node + 1 < firstOfNode.length; node++) {
            int best = -1;
            double bestProfit = 0;
            for (int ring = firstOfNode[node]; ring < firstOfNode[node + 1]; ring++) {
                double profit = (double) value[ring];
                for (int at = firstResource[ring]; at < firstResource[ring + 1]; at++) {
                    profit -= price[resources[at]];
                }
                if (profit > bestProfit) {
                    bestProfit = profit;
                    best = ring;
                }
            }
            total += bestProfit;
            for (int at = best < 0 ? 0 : firstResource[best]; best >= 0 && at < firstResource[best + 1]; at++) {
                uses[resources[at]]++;
            }
        }
        return total;
    }

    /** Raises the price of each overused resource, and lowers that of each idle one. Momentum from earlier steps damps zigzags. */
    private void step(double gap) {
        double length = 0;
        for (int resource = 0; resource < price.length; resource++) {
            double push = uses[resource] - 1 + MEMORY * direction[resource];
            direction[resource] = price[resource] == 0 ? Math.max(0, push) : push;
            length += direction[resource] * direction[resource];
        }
        double stride = length == 0 ? 0 : pace * gap / length;
        for (int resource = 0; resource < price.length; resource++) {
            price[resource] = Math.max(0, price[resource] + stride * direction[resource]);
        }
    }
}
