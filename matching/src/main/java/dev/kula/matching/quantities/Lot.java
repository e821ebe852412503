package dev.kula.matching.quantities;

import java.util.Comparator;
import java.util.List;

/** A ring with the amount that it carries, in base units. */
record Lot(Ring ring, double amount) {
    static final Comparator<Lot> LARGEST_FIRST = Comparator.comparingDouble(lot -> -lot.amount);

    static double value(List<Lot> lots) {
        return lots.stream().mapToDouble(lot -> lot.amount * lot.ring.gain()).sum();
    }
}
