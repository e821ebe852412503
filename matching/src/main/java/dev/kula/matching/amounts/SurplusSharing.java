package dev.kula.matching.amounts;

import dev.kula.matching.graph.IntList;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Divides a ring's surplus among its parties. Where every asset has a stated price, the legs lie as near to equal
 * value as the rates allow; otherwise every party improves by the same ratio.
 */
final class SurplusSharing {
    /** Digits of a root beyond those of any amount, so that a share which is a whole number rounds to just that. */
    private static final int SPARE_DIGITS = 12;
    /** A share within two to the minus this of a whole number is taken to be that number, since a root is not exact. */
    private static final int NOISE_BITS = 24;
    /** Each step doubles the 10 or more digits that a logarithm gets right. */
    private static final int NEWTON_STEPS = 4;
    /** From this many base units on, rounding a leg up changes the shares by too little to matter. */
    private static final BigInteger FINE = BigInteger.valueOf(1000);

    private final List<LegLimits> legs;
    private final BigInteger[] greatest;
    /** The legs that are no relays. */
    private final int[] locked;

    private SurplusSharing(List<LegLimits> legs, BigInteger[] greatest) {
        this.legs = legs;
        this.greatest = greatest;
        IntList all = new IntList();
        for (int leg = 0; leg < legs.size(); leg++) {
            if (!legs.get(leg).isRelay()) {
                all.add(leg);
            }
        }
        locked = all.toArray();
    }

    /**
     * Amounts between each leg's least and its greatest, which may still break a rate by their rounding.
     *
     * @param product of the ring's rates
     */
    static BigInteger[] of(List<LegLimits> legs, BigInteger[] greatest, Fraction product) {
        SurplusSharing shares = new SurplusSharing(legs, greatest);
        if (shares.isPriced()) {
            return shares.scaled(shares.nearEqualValue(), UnaryOperator.identity());
        }
        // Someone who asks nothing improves by no ratio.
        return product.below().signum() == 0
                ? greatest
                : shares.scaled(shares.sameImprovement(product), SurplusSharing::withoutNoise);
    }

    /** Starts each leg at a value of 1, and lowers those that their givers will not pay. Relays just pass it on. */
    private Fraction[] nearEqualValue() {
        int size = legs.size();
        Fraction[] shape = new Fraction[size];
        Arrays.fill(shape, Fraction.of(BigInteger.ZERO));
        for (int leg : locked) {
            shape[leg] = Fraction.ONE.over(Fraction.of(legs.get(leg).asset().unitPrice()));
        }
        boolean limited = true;
        for (int step = 1; step <= 2 * size; step++) {
            int leg = (locked[0] + step) % size;
            LegLimits terms = legs.get(leg);
            limited &= !terms.rate().isUnlimited();
            Fraction paid = atRate(shape[(leg + size - 1) % size], leg);
            if (limited && (terms.isRelay() || paid.isBelow(shape[leg]))) {
                shape[leg] = paid;
            } else if (step >= size && !terms.isRelay()) {
                // In the second turn, a leg that stays leaves all after it as they were.
                break;
            }
            limited |= !terms.isRelay();
        }
        return shape;
    }

    /** Offers that relays join are one party, which takes its share once. */
    private Fraction[] sameImprovement(Fraction product) {
        Fraction ratio = Fraction.of(root(product, locked.length));
        Fraction[] shape = new Fraction[legs.size()];
        shape[0] = Fraction.ONE;
        for (int leg = 1; leg < shape.length; leg++) {
            Fraction paid = atRate(shape[leg - 1], leg);
            shape[leg] = legs.get(leg).isRelay() ? paid : paid.over(ratio);
        }
        return shape;
    }

    /**
     * The shape at the largest size that fits. The leg with the fewest units, such as an NFT, is rounded first and the
     * others follow it. A fine leg rounds up, so that the tightest limit is used in full and leaves no dust.
     */
    private BigInteger[] scaled(Fraction[] shape, UnaryOperator<Fraction> cleanUp) {
        int coarsest = locked[0];
        Fraction fits = Fraction.of(greatest[coarsest]).over(shape[coarsest]);
        for (int at = 1; at < locked.length; at++) {
            int leg = locked[at];
            Fraction size = Fraction.of(greatest[leg]).over(shape[leg]);
            fits = size.isBelow(fits) ? size : fits;
            coarsest = shape[leg].isBelow(shape[coarsest]) ? leg : coarsest;
        }
        Fraction units = cleanUp.apply(shape[coarsest].times(fits));
        BigInteger[] floorAndRest = units.above().divideAndRemainder(units.below());
        boolean roundsUp = floorAndRest[0].compareTo(FINE) >= 0 && floorAndRest[1].signum() > 0;
        BigInteger whole = roundsUp ? floorAndRest[0].add(BigInteger.ONE) : floorAndRest[0];
        Fraction scale = Fraction.of(whole.max(BigInteger.ONE)).over(shape[coarsest]);
        BigInteger[] amounts = new BigInteger[shape.length];
        Arrays.setAll(amounts, leg -> legs.get(leg).least());
        for (int leg : locked) {
            amounts[leg] = amounts[leg].max(shape[leg].times(scale).rounded()).min(greatest[leg]);
        }
        return amounts;
    }

    private static Fraction withoutNoise(Fraction units) {
        BigInteger steps = BigInteger.ONE.shiftLeft(NOISE_BITS);
        return new Fraction(units.times(steps, BigInteger.ONE).rounded(), steps);
    }

    private boolean isPriced() {
        for (int leg : locked) {
            BigDecimal price = legs.get(leg).asset().price();
            if (price == null || price.signum() == 0) {
                return false;
            }
        }
        return true;
    }

    private Fraction atRate(Fraction received, int leg) {
        return received.times(legs.get(leg).rate().gives(), legs.get(leg).rate().gets());
    }

    private BigDecimal root(Fraction fraction, int degree) {
        int bits = Arrays.stream(greatest).mapToInt(BigInteger::bitLength).max().orElseThrow();
        MathContext digits = new MathContext(bits / 3 + SPARE_DIGITS);
        BigDecimal number = new BigDecimal(fraction.above()).divide(new BigDecimal(fraction.below()), digits);
        double log = Logarithms.log10(number) / degree;
        int exponent = (int) Math.floor(log);
        BigDecimal root = BigDecimal.valueOf(StrictMath.pow(10, log - exponent)).scaleByPowerOfTen(exponent);
        for (int step = 0; step < NEWTON_STEPS; step++) {
            BigDecimal excess = root.subtract(number.divide(root.pow(degree - 1, digits), digits));
            root = root.subtract(excess.divide(BigDecimal.valueOf(degree), digits), digits);
        }
        return root;
    }
}
