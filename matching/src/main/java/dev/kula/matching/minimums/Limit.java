package dev.kula.matching.minimums;

import java.math.BigInteger;

/** What is left of a line's maximum, an offer's most worth, or a holding. */
final class Limit {
    private BigInteger left;
    private double roughly;

    Limit(BigInteger left) {
        this.left = left;
        roughly = left.doubleValue();
    }

    BigInteger left() {
        return left;
    }

    double roughly() {
        return roughly;
    }

    /** A negative amount is handed back. */
    void take(BigInteger amount) {
        left = left.subtract(amount);
        roughly = left.doubleValue();
    }
}
