package dev.kula.matching.quantities;

import dev.kula.matching.index.CapacityLedger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Packs rings with fractional amounts, by the method of multipliers. Each limit has a price that rises while it is
 * overdrawn. A ring grows while it gains more than its limits cost, and so pushes out the rings that gain less.
 */
final class FractionalPacking {
    private static final double STIFFNESS = 1;
    private static final double PRICE_STEP = 0.3;
    private static final int MOST_IDLE_SWEEPS = 12;

    private static final class Column {
        final QuantityRing ring;
        final double stiffness;
        double amount;
        int idleSweeps;

        Column(QuantityRing ring, double stiffness) {
            this.ring = ring;
            this.stiffness = stiffness;
        }
    }

    private final LineLimits lines;
    private final double[] capacity;
    private final double[] stiffness;

    /** By limit: its multiplier, plus its stiffness times the amount by which it is overdrawn. Where positive, this is its price. */
    private final double[] pressure;

    private final double[] multiplier;
    private final Set<QuantityRing> known = new HashSet<>();
    private final List<Column> columns = new ArrayList<>();
    private long work;

    FractionalPacking(QuantityProblem problem) {
        lines = problem.lines();
        capacity = problem.capacity();
        stiffness = new double[capacity.length];
        pressure = new double[capacity.length];
        multiplier = new double[capacity.length];
        Arrays.setAll(stiffness, limit -> STIFFNESS * lines.legValue() / Math.max(1, capacity[limit]));
        Arrays.fill(pressure, -STIFFNESS * lines.legValue());
    }

    /** What a line gains, less the prices of its limits. */
    double netGain(int line) {
        return lines.gain(line)
                - price(line)
                - price(lines.ledger.worthLimit(line))
                - price(lines.ledger.holdingLimit(line));
    }

    double price(int limit) {
        return limit == CapacityLedger.NO_LIMIT ? 0 : Math.max(0, pressure[limit]);
    }

    void add(QuantityRing ring) {
        add(new RingWithAmount(ring, 0));
    }

    void add(RingWithAmount filled) {
        QuantityRing ring = filled.ring();
        if (known.add(ring)) {
            double sum = 0;
            for (int limit : ring.limits()) {
                sum += stiffness[limit];
            }
            Column column = new Column(ring, sum);
            columns.add(column);
            move(column, filled.amount());
            if (filled.amount() == 0) {
                adjust(column);
            }
        }
    }

    /** Adjusts every ring's amount, and then every price. */
    void sweep() {
        columns.forEach(this::adjust);
        columns.removeIf(column -> column.idleSweeps > MOST_IDLE_SWEEPS && known.remove(column.ring));
        for (int limit = 0; limit < pressure.length; limit++) {
            double step = PRICE_STEP * (price(limit) - multiplier[limit]);
            // Multipliers that decay for ever would reach the subnormal numbers, which are slow.
            if (Math.abs(step) > 1e-9 * lines.legValue()) {
                multiplier[limit] += step;
                pressure[limit] += step;
            }
        }
    }

    /** Steps spent so far. */
    long work() {
        return work;
    }

    /** The rings in use. Their amounts are fractions, and may overdraw a limit a little. */
    List<RingWithAmount> rings() {
        return columns.stream()
                .filter(column -> column.amount > 0)
                .map(column -> new RingWithAmount(column.ring, column.amount))
                .toList();
    }

    private void adjust(Column column) {
        int[] limits = column.ring.limits();
        work += limits.length;
        double net = column.ring.gain();
        for (int limit : limits) {
            net -= Math.max(0, pressure[limit]);
        }
        move(column, Math.max(-column.amount, net / column.stiffness));
        column.idleSweeps = column.amount > 0 ? 0 : column.idleSweeps + 1;
    }

    private void move(Column column, double step) {
        if (step != 0) {
            column.amount += step;
            for (int limit : column.ring.limits()) {
                pressure[limit] += step * stiffness[limit];
            }
        }
    }
}
