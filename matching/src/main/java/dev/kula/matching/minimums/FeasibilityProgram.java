package dev.kula.matching.minimums;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Measures how near a shape comes to trading, as the largest share of all its minimums that fractional amounts can meet at once. Trading nothing meets a share of 0, so the simplex method starts there. */
final class FeasibilityProgram {
    private static final int PIVOTS_PER_ROW = 4;
    private static final double LEAST_GAIN = 1e-13;

    /** From this share on, only exact arithmetic can tell. */
    private static final double NEARLY_ALL = 1 - 1e-7;

    /** How far a row may be overstepped for the sake of a steadier pivot. */
    private static final double SLACK = 1e-11;

    /** A minimum that is a smaller part of a link's usual amount would only add rounding errors. */
    private static final double NEGLIGIBLE = 1e-4;

    /** Each row is at least zero. Its columns are the amounts, the share, and a constant. */
    private final List<double[]> rows = new ArrayList<>();

    private final int share;
    private final int constant;

    private FeasibilityProgram(int amounts) {
        share = amounts;
        constant = amounts + 1;
    }

    /** From 0 to 1. */
    static double of(SwapConstraints rules, double[] scales, StepBudget work) {
        FeasibilityProgram coverage = new FeasibilityProgram(scales.length);
        coverage.state(rules, scales);
        work.spend(100L * scales.length + (long) scales.length * scales.length * coverage.rows.size() / 16);
        return coverage.maximise();
    }

    private void state(SwapConstraints rules, double[] scales) {
        row(1)[share] = -1;
        for (int at = 0; at < scales.length; at++) {
            double least = rules.least[at].doubleValue() / scales[at];
            if (least > NEGLIGIBLE) {
                row(-least)[at] = 1;
            }
            row(rules.most[at].doubleValue() / scales[at])[at] = -1;
        }
        for (LinearConstraint rule : rules.joint) {
            double largest = 0;
            for (int at = 0; at < scales.length; at++) {
                largest = Math.max(largest, Math.abs(rule.factors()[at].doubleValue() * scales[at]));
            }
            largest = largest == 0 ? 1 : largest;
            double[] row = row(rule.constant().doubleValue() / largest);

            for (int at = 0; at < scales.length; at++) {
                row[at] = rule.factors()[at].doubleValue() * scales[at] / largest;
            }
        }
    }

    /** A negative constant is a minimum, of which only the share is asked. */
    private double[] row(double value) {
        double[] row = new double[constant + 1];
        row[value < 0 ? share : constant] = value;
        rows.add(row);
        return row;
    }

    private double maximise() {
        double[] goal = new double[constant + 1];
        goal[share] = 1;
        for (int pivots = PIVOTS_PER_ROW * rows.size(); pivots > 0; pivots--) {
            int column = 0;
            for (int other = 1; other < constant; other++) {
                column = goal[other] > goal[column] ? other : column;
            }
            double[] tightest = goal[column] > LEAST_GAIN ? tightest(column) : null;
            if (tightest == null) {
                break;
            }
            exchange(tightest, column, goal);
        }
        return goal[constant] > NEARLY_ALL ? 1 : goal[constant] > 0 ? goal[constant] : 0;
    }

    /** Harris's ratio test: of the rows that stop the column about first, the steepest, which rounds least. */
    private double @Nullable [] tightest(int column) {
        double farthest = Double.POSITIVE_INFINITY;
        for (double[] row : rows) {
            if (row[column] < 0) {
                farthest = Math.min(farthest, (Math.max(0, row[constant]) + SLACK) / -row[column]);
            }
        }
        double[] tightest = null;
        for (double[] row : rows) {
            if (row[column] < (tightest == null ? 0 : tightest[column]) && row[constant] / -row[column] <= farthest) {
                tightest = row;
            }
        }
        return tightest;
    }

    private void exchange(double[] pivot, int column, double[] goal) {
        double[] solved = new double[constant + 1];
        Arrays.setAll(solved, at -> (at == column ? 1 : -pivot[at]) / pivot[column]);
        rows.forEach(row -> substitute(row, solved, column));
        substitute(goal, solved, column);
        System.arraycopy(solved, 0, pivot, 0, solved.length);
    }

    private static void substitute(double[] row, double[] solved, int column) {
        double factor = row[column];
        if (factor != 0) {
            row[column] = 0;
            for (int at = 0; at < row.length; at++) {
                row[at] += factor * solved[at];
            }
        }
    }
}
