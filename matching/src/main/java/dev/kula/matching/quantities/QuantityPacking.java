package dev.kula.matching.quantities;

import dev.kula.matching.index.CapacityLedger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Rings with whole amounts that keep every limit, and a way back to an earlier state. Amounts are doubles: exact up to
 * 2^53, and beyond that an estimate which {@link ExactAmounts} puts right.
 */
final class QuantityPacking {
    static final double EXACT_UP_TO = 0x1p53;

    /** The share of a limit too large to be exact that may be mere rounding error. */
    private static final double DUST = 1e-12;

    private record AmountChange(QuantityRing ring, double amount) {}

    private final LineLimits lines;
    private final double[] capacity;
    private final double[] free;
    private final Map<QuantityRing, Double> amounts = new LinkedHashMap<>();
    private final List<List<QuantityRing>> users;
    private final List<AmountChange> changes = new ArrayList<>();
    private double value;

    QuantityPacking(LineLimits lines, double[] capacity) {
        this.lines = lines;
        this.capacity = capacity;
        free = capacity.clone();
        users = new ArrayList<>(Collections.nCopies(capacity.length, List.of()));
    }

    double value() {
        return value;
    }

    int size() {
        return amounts.size();
    }

    List<RingWithAmount> rings() {
        List<RingWithAmount> rings = new ArrayList<>(size());
        amounts.forEach((ring, amount) -> rings.add(new RingWithAmount(ring, amount)));
        return rings;
    }

    double amount(QuantityRing ring) {
        return amounts.getOrDefault(ring, 0.0);
    }

    /** The rings that draw on a limit. */
    List<QuantityRing> users(int limit) {
        return users.get(limit);
    }

    double capacity(int limit) {
        return capacity[limit];
    }

    double free(int limit) {
        double left = free[limit];
        return left > 0 && capacity[limit] > EXACT_UP_TO && left < DUST * capacity[limit] ? 0 : left;
    }

    /** Whether a new ring could use this line. */
    boolean isOpen(int line) {
        double least = lines.least(line);
        return free(line) >= least
                && has(lines.ledger.worthLimit(line), least)
                && has(lines.ledger.holdingLimit(line), least);
    }

    private boolean has(int limit, double amount) {
        return limit == CapacityLedger.NO_LIMIT || free(limit) >= amount;
    }

    /** How much more the ring can carry; nothing if that would not reach its least amount. */
    double room(QuantityRing ring) {
        double room = Double.POSITIVE_INFINITY;
        int[] limits = ring.limits();
        for (int index = 0; index < limits.length && room > 0; index++) {
            room = Math.min(room, Math.floor(free(limits[index]) / ring.draws(index)));
        }
        return room > 0 && (room >= ring.least() || amount(ring) > 0) ? room : 0;
    }

    /** Adds as much of the amount as fits. */
    void addUpTo(QuantityRing ring, double most) {
        double amount = Math.min(most, room(ring));
        if (amount > 0 && (amount >= ring.least() || amount(ring) > 0)) {
            set(ring, amount(ring) + amount);
        }
    }

    void set(QuantityRing ring, double amount) {
        changes.add(new AmountChange(ring, write(ring, amount)));
    }

    /** Makes the present state the one that {@link #undo} returns to. */
    void keep() {
        changes.clear();
    }

    void undo() {
        while (!changes.isEmpty()) {
            AmountChange change = changes.removeLast();
            write(change.ring, change.amount);
        }
    }

    private double write(QuantityRing ring, double amount) {
        Double known = amount > 0 ? amounts.put(ring, amount) : amounts.remove(ring);
        double before = known == null ? 0 : known;
        value += (amount - before) * ring.gain();
        for (int limit : ring.limits()) {
            free[limit] -= amount - before;
            if (capacity[limit] == Double.POSITIVE_INFINITY) {
                continue;
            }
            if (before == 0 && amount > 0) {
                if (users.get(limit).isEmpty()) {
                    users.set(limit, new ArrayList<>(2));
                }
                users.get(limit).add(ring);
            } else if (before > 0 && amount == 0) {
                users.get(limit).remove(ring);
            }
        }
        return before;
    }
}
