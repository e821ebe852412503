package dev.kula.matching.amounts;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Fixes a ring's amounts in integers. Each rate caps a leg by the leg before it, so if two sets of amounts keep every
 * rate, so does the larger of the two, leg by leg. There is thus one greatest set, and a ring can trade if and only
 * if that set meets the minimums. The amounts sent are the least that keep every rate and reach the fair shares.
 */
final class RingAmounts {
    /** Rounding settles in two turns of the ring, unless the surplus is below a base unit of some leg. */
    private static final int MOST_TURNS = 200;

    private final List<LegLimits> legs;
    private final int size;

    private RingAmounts(List<LegLimits> legs) {
        this.legs = legs;
        this.size = legs.size();
    }

    /** The amount of each leg, or nothing if none were found that keep every limit. */
    static Optional<BigInteger[]> of(List<LegLimits> legs) {
        return new RingAmounts(legs).fix();
    }

    private Optional<BigInteger[]> fix() {
        Fraction product = productOfRates();
        int surplus = product.above().compareTo(product.below());
        if (surplus < 0) {
            return Optional.empty();
        }
        if (surplus == 0 && product.below().signum() > 0) {
            return Optional.of(atExactRates()).filter(this::meetsMinimums);
        }
        return greatest()
                .filter(this::meetsMinimums)
                .map(greatest ->
                        leastFrom(SurplusSharing.of(legs, greatest, product)).orElse(greatest));
    }

    /** Starts at the maximums, and lowers each leg to what its giver will pay. */
    private Optional<BigInteger[]> greatest() {
        BigInteger[] amounts = new BigInteger[size];
        Arrays.setAll(amounts, leg -> legs.get(leg).most());
        for (int turn = 0; turn < MOST_TURNS && meetsMinimums(amounts); turn++) {
            BigInteger[] before = amounts.clone();
            for (int leg = 0; leg < size; leg++) {
                amounts[leg] = legs.get(leg).rate().affordable(amounts[leg], amounts[previous(leg)]);
            }
            if (Arrays.equals(before, amounts)) {
                return Optional.of(amounts);
            }
        }
        return meetsMinimums(amounts) ? Optional.of(atExactRates()) : Optional.empty();
    }

    /** Raises each leg to what its taker asks. No leg can pass the greatest amounts, since those keep every rate. */
    private Optional<BigInteger[]> leastFrom(BigInteger[] shares) {
        BigInteger[] amounts = shares.clone();
        for (int turn = 0; turn < MOST_TURNS; turn++) {
            BigInteger[] before = amounts.clone();
            for (int leg = size - 1; leg >= 0; leg--) {
                amounts[previous(leg)] = legs.get(leg).rate().enoughFor(amounts[leg], amounts[previous(leg)]);
            }
            if (Arrays.equals(before, amounts)) {
                return Optional.of(amounts);
            }
        }
        return Optional.empty();
    }

    /** The largest multiple of the smallest amounts that keep each rate exactly. Any surplus stays with the first giver. */
    private BigInteger[] atExactRates() {
        BigInteger[] lot =
                ExchangeRate.smallestExactAmounts(size, leg -> legs.get(leg).rate());
        BigInteger lots = IntStream.range(0, size)
                .mapToObj(leg -> legs.get(leg).most().divide(lot[leg]))
                .reduce(BigInteger::min)
                .orElseThrow();
        return Arrays.stream(lot).map(lots::multiply).toArray(BigInteger[]::new);
    }

    private boolean meetsMinimums(BigInteger[] amounts) {
        for (int leg = 0; leg < size; leg++) {
            if (amounts[leg].compareTo(legs.get(leg).least()) < 0) {
                return false;
            }
        }
        return true;
    }

    private Fraction productOfRates() {
        Fraction product = Fraction.ONE;
        for (LegLimits leg : legs) {
            product = product.times(leg.rate().gives(), leg.rate().gets());
        }
        return product;
    }

    private int previous(int leg) {
        return (leg + size - 1) % size;
    }
}
