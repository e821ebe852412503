package dev.kula.matching.minimums;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A linear program, solved exactly by the dual simplex method with Edmonds' pivots, which keep every entry whole. Each
 * row is a linear function of the columns, over one denominator, with its constant last. Row 0 is the goal, the
 * unknowns follow, and all but the goal must be at least zero. Immutable.
 */
final class SimplexTableau {
    private static final int PIVOTS_PER_ROW = 8;

    private final List<BigInteger[]> rows;
    private final BigInteger denominator;
    private final int constant;

    private SimplexTableau(List<BigInteger[]> rows, BigInteger denominator) {
        this.rows = rows;
        this.denominator = denominator;
        constant = rows.getFirst().length - 1;
    }

    /**
     * The greatest goal, or null if the rules cannot all hold. Each unknown starts at the end of its range that the goal
     * prefers, so the start is optimal, and pivots only have to make it feasible.
     *
     * @param most for the first unknowns; the goal must not reward the others, which have no upper end
     */
    static @Nullable SimplexTableau maximise(
            BigInteger[] goal, BigInteger[] least, BigInteger[] most, List<LinearConstraint> rules, StepBudget work) {
        List<LinearConstraint> all = new ArrayList<>(List.of(new LinearConstraint(goal, ZERO)));
        for (int at = 0; at < goal.length; at++) {
            all.add(single(goal.length, at, ONE, ZERO));
        }
        for (int at = 0; at < most.length; at++) {
            all.add(single(goal.length, at, ONE, least[at].negate()));
            all.add(single(goal.length, at, ONE.negate(), most[at]));
        }
        all.addAll(rules);
        List<BigInteger[]> rows = new ArrayList<>();
        for (LinearConstraint rule : all) {
            BigInteger[] row = new BigInteger[goal.length + 1];
            row[goal.length] = rule.constant();
            for (int at = 0; at < goal.length; at++) {
                BigInteger factor = at < rule.factors().length ? rule.factors()[at] : ZERO;
                boolean fromTop = goal[at].signum() > 0;
                BigInteger start = fromTop ? most[at] : at < most.length ? least[at] : ZERO;
                row[at] = fromTop ? factor.negate() : factor;
                row[goal.length] = row[goal.length].add(factor.multiply(start));
            }
            rows.add(row);
        }
        return new SimplexTableau(rows, ONE).feasible(work);
    }

    boolean isWhole(int unknown) {
        return rows.get(1 + unknown)[constant].mod(denominator).signum() == 0;
    }

    BigInteger floor(int unknown) {
        return rows.get(1 + unknown)[constant].divide(denominator);
    }

    boolean isNearerCeiling(int unknown) {
        return rows.get(1 + unknown)[constant].mod(denominator).shiftLeft(1).compareTo(denominator) > 0;
    }

    /** The optimum with one unknown held at a value, or null if there is none. */
    @Nullable
    SimplexTableau holding(int unknown, BigInteger value, StepBudget work) {
        BigInteger[] above = rows.get(1 + unknown).clone();
        above[constant] = above[constant].subtract(value.multiply(denominator));
        List<BigInteger[]> more = new ArrayList<>(rows);
        more.add(above);
        more.add(Arrays.stream(above).map(BigInteger::negate).toArray(BigInteger[]::new));
        return new SimplexTableau(more, denominator).feasible(work);
    }

    private static LinearConstraint single(int unknowns, int at, BigInteger factor, BigInteger constant) {
        LinearConstraint rule = LinearConstraint.blank(unknowns, constant);
        rule.add(at, factor);
        return rule;
    }

    private @Nullable SimplexTableau feasible(StepBudget work) {
        SimplexTableau tableau = this;
        for (int pivots = PIVOTS_PER_ROW * rows.size(); pivots > 0 && !work.isSpent(); pivots--) {
            BigInteger[] broken = tableau.firstBroken();
            if (broken == null) {
                return tableau;
            }
            int column = tableau.cheapestRepair(broken);
            if (column < 0) {
                return null;
            }
            long words = 1L + broken[column].bitLength() / Long.SIZE;
            work.spend(words * rows.size() * constant);
            tableau = tableau.exchanged(broken, column);
        }
        return null;
    }

    private BigInteger @Nullable [] firstBroken() {
        for (BigInteger[] row : rows.subList(1, rows.size())) {
            if (row[constant].signum() < 0) {
                return row;
            }
        }
        return null;
    }

    /** The column that raises the row at the least loss to the goal, or -1. */
    private int cheapestRepair(BigInteger[] broken) {
        BigInteger[] goal = rows.getFirst();
        int best = -1;
        for (int column = 0; column < constant; column++) {
            if (broken[column].signum() > 0
                    && (best < 0
                            || goal[column].multiply(broken[best]).compareTo(goal[best].multiply(broken[column]))
                                    > 0)) {
                best = column;
            }
        }
        return best;
    }

    private SimplexTableau exchanged(BigInteger[] pivot, int column) {
        List<BigInteger[]> next = new ArrayList<>(rows.size());
        for (BigInteger[] row : rows) {
            BigInteger[] changed = row.clone();
            for (int at = 0; at <= constant; at++) {
                if (at != column && (row[at].signum() != 0 || row[column].signum() * pivot[at].signum() != 0)) {
                    BigInteger entry = row[at].multiply(pivot[column]).subtract(row[column].multiply(pivot[at]));
                    changed[at] = entry.signum() == 0 ? ZERO : entry.divide(denominator);
                }
            }
            next.add(changed);
        }
        return new SimplexTableau(next, pivot[column]);
    }
}
