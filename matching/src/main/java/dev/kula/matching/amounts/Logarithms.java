package dev.kula.matching.amounts;

import java.math.BigDecimal;
import java.math.BigInteger;

/** Logarithms turn a product of rates into a sum, which no worth can overflow. */
public final class Logarithms {
    /** Stands for the logarithm of zero: below that of any real worth, yet safe to add and subtract. */
    private static final double OF_ZERO = -10_000;

    private static final int BITS_KEPT = 62;
    private static final double OF_TWO = StrictMath.log10(2);

    private Logarithms() {}

    public static double log10(BigInteger number) {
        if (number.bitLength() <= 1) {
            return number.signum() == 0 ? OF_ZERO : 0;
        }
        int dropped = Math.max(0, number.bitLength() - BITS_KEPT);
        // StrictMath gives the same bits on every machine, and so the same swaps.
        return StrictMath.log10((double) number.shiftRight(dropped).longValue()) + dropped * OF_TWO;
    }

    public static double log10(BigDecimal number) {
        if (number.signum() == 0) {
            return OF_ZERO;
        }
        return number.compareTo(BigDecimal.ONE) == 0 ? 0 : log10(number.unscaledValue()) - number.scale();
    }
}
