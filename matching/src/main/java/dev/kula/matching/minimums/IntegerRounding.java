package dev.kula.matching.minimums;

import static java.math.BigInteger.ONE;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whole amounts near the optimum of a linear program. It holds the coarsest fractional amount at a whole number, solves
 * again, and goes on to the finer ones, which can make up for the change.
 */
final class IntegerRounding {
    private static final int MOST_TRIALS = 100;

    private final List<Integer> coarsestFirst;
    private final int reach;
    private final StepBudget work;
    private int trials;

    private IntegerRounding(List<Integer> coarsestFirst, int reach, StepBudget work) {
        this.coarsestFirst = coarsestFirst;
        this.reach = reach;
        this.work = work;
        trials = MOST_TRIALS + 2 * coarsestFirst.size();
    }

    /** Amounts that keep every rule, with the goal as high as was found. */
    static Optional<BigInteger[]> maximise(
            SwapShape shape, SwapConstraints rules, LinearObjective goal, StepBudget work) {
        BigInteger[] units = new BigInteger[shape.links().size()];
        Arrays.fill(units, ONE);
        // With no surplus, rounding breaks a rate, so whole lots of each cycle are the second way.
        return inSteps(units, 1, shape, rules, goal, work)
                .or(() -> inSteps(shape.steps(), MOST_TRIALS, shape, rules, goal, work));
    }

    private static Optional<BigInteger[]> inSteps(
            BigInteger[] steps,
            int reach,
            SwapShape shape,
            SwapConstraints rules,
            LinearObjective goal,
            StepBudget work) {
        BigInteger[] least = new BigInteger[steps.length];
        BigInteger[] most = new BigInteger[steps.length];
        Arrays.setAll(least, at -> SwapConstraints.divideUp(rules.least[at], steps[at]));
        Arrays.setAll(most, at -> rules.most[at].divide(steps[at]));
        List<LinearConstraint> joint = Stream.concat(rules.joint.stream(), goal.rules().stream())
                .map(rule -> new LinearConstraint(times(rule.factors(), steps), rule.constant()))
                .toList();
        double[] scales = shape.scales();
        List<Integer> coarsestFirst = IntStream.range(0, steps.length)
                .boxed()
                .sorted(Comparator.comparingDouble(at -> scales[at] / steps[at].doubleValue()))
                .toList();
        return Optional.ofNullable(SimplexTableau.maximise(times(goal.factors(), steps), least, most, joint, work))
                .map(new IntegerRounding(coarsestFirst, reach, work)::whole)
                .map(whole -> IntStream.range(0, steps.length)
                        .mapToObj(at -> whole.floor(at).multiply(steps[at]))
                        .toArray(BigInteger[]::new));
    }

    private static BigInteger[] times(BigInteger[] factors, BigInteger[] steps) {
        BigInteger[] product = factors.clone();
        for (int at = 0; at < steps.length; at++) {
            product[at] = product[at].multiply(steps[at]);
        }
        return product;
    }

    private @Nullable SimplexTableau whole(SimplexTableau tableau) {
        for (int amount : coarsestFirst) {
            if (!tableau.isWhole(amount)) {
                boolean upFirst = tableau.isNearerCeiling(amount);
                SimplexTableau whole = walk(tableau, amount, upFirst);
                return whole != null ? whole : walk(tableau, amount, !upFirst);
            }
        }
        return tableau;
    }

    /** Tries whole values in one direction. Past the first that breaks a rule, all do. */
    private @Nullable SimplexTableau walk(SimplexTableau tableau, int amount, boolean up) {
        BigInteger floor = tableau.floor(amount);
        for (int step = 0; step < reach && trials-- > 0; step++) {
            SimplexTableau held = tableau.holding(amount, floor.add(BigInteger.valueOf(up ? step + 1 : -step)), work);
            if (held == null) {
                return null;
            }
            SimplexTableau whole = whole(held);
            if (whole != null) {
                return whole;
            }
        }
        return null;
    }
}
