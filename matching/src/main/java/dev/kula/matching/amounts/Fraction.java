package dev.kula.matching.amounts;

import java.math.BigDecimal;
import java.math.BigInteger;

/** An exact fraction. It is never reduced, since that costs more than the longer numbers do. */
record Fraction(BigInteger above, BigInteger below) {
    static final Fraction ONE = new Fraction(BigInteger.ONE, BigInteger.ONE);

    static Fraction of(BigInteger whole) {
        return new Fraction(whole, BigInteger.ONE);
    }

    static Fraction of(BigDecimal number) {
        return number.scale() < 0
                ? of(number.toBigInteger())
                : new Fraction(
                        number.unscaledValue(),
                        BigDecimal.ONE.setScale(number.scale()).unscaledValue());
    }

    Fraction times(BigInteger numerator, BigInteger denominator) {
        return new Fraction(above.multiply(numerator), below.multiply(denominator));
    }

    Fraction times(Fraction other) {
        return times(other.above, other.below);
    }

    Fraction over(Fraction other) {
        return times(other.below, other.above);
    }

    boolean isBelow(Fraction other) {
        return above.multiply(other.below).compareTo(other.above.multiply(below)) < 0;
    }

    /** The nearest whole number; a half rounds up. */
    BigInteger rounded() {
        return above.shiftLeft(1).add(below).divide(below.shiftLeft(1));
    }
}
