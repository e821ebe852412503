package dev.kula.matching.amounts;

import java.math.BigDecimal;
import java.math.BigInteger;

/** The paper's arc multiplier: an offer gives up to {@code gives} base units for every {@code gets} it receives. */
record ExchangeRate(BigInteger gives, BigInteger gets) {
    /** The rate at which the worth given equals the worth received. */
    static ExchangeRate of(BigDecimal receivedWorth, BigDecimal givenWorth) {
        int scale = Math.max(receivedWorth.scale(), givenWorth.scale());
        return new ExchangeRate(
                receivedWorth.setScale(scale).unscaledValue(),
                givenWorth.setScale(scale).unscaledValue());
    }

    ExchangeRate inLowestTerms() {
        BigInteger common = gives.gcd(gets).max(BigInteger.ONE);
        return new ExchangeRate(gives.divide(common), gets.divide(common));
    }

    /** An offer that sets no worth on what it gives will give any amount. */
    boolean isUnlimited() {
        return gets.signum() == 0;
    }

    /** As much of {@code wished} as the offer gives for {@code received}. */
    BigInteger affordable(BigInteger wished, BigInteger received) {
        BigInteger worth = received.multiply(gives);
        return wished.multiply(gets).compareTo(worth) <= 0 ? wished : worth.divide(gets);
    }

    /** At least {@code received}, and enough for {@code given}, which the offer must be willing to give for something. */
    BigInteger enoughFor(BigInteger given, BigInteger received) {
        BigInteger worth = given.multiply(gets);
        return received.multiply(gives).compareTo(worth) >= 0
                ? received
                : worth.add(gives).subtract(BigInteger.ONE).divide(gives);
    }
}
