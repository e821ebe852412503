package dev.kula.matching.quantities;

import java.util.Comparator;
import java.util.List;

/** A ring with the amount that it carries, in base units. */
record RingWithAmount(QuantityRing ring, double amount) {
    static final Comparator<RingWithAmount> LARGEST_FIRST = Comparator.comparingDouble(lot -> -lot.amount);

    static double value(List<RingWithAmount> lots) {
        return lots.stream().mapToDouble(lot -> lot.amount * lot.ring.gain()).sum();
    }
}
