package dev.kula.matching.amounts;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Divides a ring's surplus among its parties. Where every asset has a stated price, the legs lie as near to equal
 * value as the rates allow; otherwise every party improves by the same ratio.
 */
final class SurplusSharing {
    /** Digits beyond those of any amount, so that a share which is a whole number rounds to just that. */
    private static final int SPARE_DIGITS = 12;

    /** The last of those, which repeated rounding may spoil. */
    private static final int NOISY_DIGITS = 5;

    /** Each step doubles the 10 or more digits that a logarithm gets right. */
    private static final int NEWTON_STEPS = 4;

    /** From this many base units on, rounding a leg up changes the shares by too little to matter. */
    private static final BigDecimal FINE = BigDecimal.valueOf(1000);

    private final List<LegLimits> legs;
    private final BigInteger[] greatest;
    private final List<Integer> locked;
    private final MathContext digits;

    private SurplusSharing(List<LegLimits> legs, BigInteger[] greatest) {
        this.legs = legs;
        this.greatest = greatest;
        int bits = Arrays.stream(greatest).mapToInt(BigInteger::bitLength).max().orElseThrow();
        digits = new MathContext(bits / 3 + SPARE_DIGITS);
        locked = IntStream.range(0, legs.size())
                .filter(leg -> !legs.get(leg).isRelay())
                .boxed()
                .toList();
    }

    /**
     * Amounts between each leg's least and its greatest, which may still break a rate by their rounding.
     *
     * @param offered with {@code asked}, the ring's product of rates as a fraction
     */
    static BigInteger[] of(List<LegLimits> legs, BigInteger[] greatest, BigInteger offered, BigInteger asked) {
        SurplusSharing shares = new SurplusSharing(legs, greatest);
        if (shares.locked.stream().allMatch(shares::hasPrice)) {
            return shares.scaled(shares.nearEqualValue());
        }
        // Someone who asks nothing improves by no ratio.
        return asked.signum() == 0 ? greatest : shares.scaled(shares.sameImprovement(shares.quotient(offered, asked)));
    }

    /** Starts each leg at a value of 1, and lowers those that their givers will not pay. Relays just pass it on. */
    private BigDecimal[] nearEqualValue() {
        int size = legs.size();
        BigDecimal[] shape = new BigDecimal[size];
        Arrays.fill(shape, BigDecimal.ZERO);
        locked.forEach(
                leg -> shape[leg] = BigDecimal.ONE.divide(legs.get(leg).asset().unitPrice(), digits));
        boolean limited = true;
        for (int step = 1; step <= 2 * size; step++) {
            int leg = (locked.getFirst() + step) % size;
            LegLimits terms = legs.get(leg);
            limited &= !terms.rate().isUnlimited();
            if (limited) {
                BigDecimal paid = atRate(shape[(leg + size - 1) % size], terms.rate());
                shape[leg] = terms.isRelay() ? paid : paid.min(shape[leg]);
            }
            limited |= !terms.isRelay();
        }
        return shape;
    }

    /** Offers that relays join are one party, which takes its share once. */
    private BigDecimal[] sameImprovement(BigDecimal product) {
        BigDecimal ratio = root(product, locked.size());
        BigDecimal[] shape = new BigDecimal[legs.size()];
        shape[0] = BigDecimal.ONE;
        for (int leg = 1; leg < shape.length; leg++) {
            BigDecimal paid = atRate(shape[leg - 1], legs.get(leg).rate());
            shape[leg] = legs.get(leg).isRelay() ? paid : paid.divide(ratio, digits);
        }
        return shape;
    }

    /**
     * The shape at the largest size that fits. The leg with the fewest units, such as an NFT, is rounded first and the
     * others follow it. A fine leg rounds up, so that the tightest limit is used in full and leaves no dust.
     */
    private BigInteger[] scaled(BigDecimal[] shape) {
        BigDecimal fits = locked.stream()
                .map(leg -> new BigDecimal(greatest[leg]).divide(shape[leg], digits))
                .reduce(BigDecimal::min)
                .orElseThrow();
        int coarsest =
                locked.stream().min(Comparator.comparing(leg -> shape[leg])).orElseThrow();
        BigDecimal units = shape[coarsest].multiply(fits, new MathContext(digits.getPrecision() - NOISY_DIGITS));
        BigDecimal whole = units.setScale(0, units.compareTo(FINE) < 0 ? RoundingMode.FLOOR : RoundingMode.CEILING);
        BigDecimal scale = whole.max(BigDecimal.ONE).divide(shape[coarsest], digits);

        BigInteger[] amounts = legs.stream().map(LegLimits::least).toArray(BigInteger[]::new);
        for (int leg : locked) {
            BigDecimal share = shape[leg].multiply(scale, digits).setScale(0, RoundingMode.HALF_UP);
            amounts[leg] = amounts[leg].max(share.toBigInteger()).min(greatest[leg]);
        }
        return amounts;
    }

    private boolean hasPrice(int leg) {
        BigDecimal price = legs.get(leg).asset().price();
        return price != null && price.signum() > 0;
    }

    private BigDecimal atRate(BigDecimal received, ExchangeRate rate) {
        return received.multiply(quotient(rate.gives(), rate.gets()), digits);
    }

    private BigDecimal quotient(BigInteger dividend, BigInteger divisor) {
        return new BigDecimal(dividend).divide(new BigDecimal(divisor), digits);
    }

    private BigDecimal root(BigDecimal number, int degree) {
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
