package dev.kula.matching.quantities;

import java.util.Comparator;
import java.util.List;

/** A ring with the amount that it carries, in base units. */
record RingWithAmount(QuantityRing ring, double amount) {
    static final Comparator<RingWithAmount> LARGEST_FIRST = Comparator.comparingDouble(filled -> -filled.amount);

    static double value(List<RingWithAmount> rings) {
        return rings.stream()
                .mapToDouble(filled -> filled.amount * filled.ring.gain())
                .sum();
    }
}
