package dev.kula.matching.minimums;

import static java.math.BigInteger.ZERO;

import java.math.BigInteger;
import java.util.Arrays;

/** A linear rule on amounts: the constant, plus each amount times its factor, is at least zero. */
record LinearConstraint(BigInteger[] factors, BigInteger constant) {
    static LinearConstraint blank(int amounts, BigInteger constant) {
        BigInteger[] factors = new BigInteger[amounts];
        Arrays.fill(factors, ZERO);
        return new LinearConstraint(factors, constant);
    }

    void add(int amount, BigInteger factor) {
        factors[amount] = factors[amount].add(factor);
    }

    /** The one amount that the rule speaks of, or -1. */
    int onlyAmount() {
        int only = -1;
        for (int amount = 0; amount < factors.length; amount++) {
            if (factors[amount].signum() != 0) {
                if (only >= 0) {
                    return -1;
                }
                only = amount;
            }
        }
        return only;
    }
}
