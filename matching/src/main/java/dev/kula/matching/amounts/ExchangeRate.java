package dev.kula.matching.amounts;

import java.math.BigDecimal;
import java.math.BigInteger;

/** The paper's arc multiplier: an offer gives up to {@code gives} base units for every {@code gets} it receives. */
record ExchangeRate(BigInteger gives, BigInteger gets) {
    /** The rate at which the worth given equals the worth received. */
    static ExchangeRate of(BigDecimal receivedWorth, BigDecimal givenWorth) {
        int scale = Math.max(receivedWorth.scale(), givenWorth.scale());
        BigInteger gives = receivedWorth.setScale(scale).unscaledValue();
        BigInteger gets = givenWorth.setScale(scale).unscaledValue();
        BigInteger common = gives.gcd(gets).max(BigInteger.ONE);
        return new ExchangeRate(gives.divide(common), gets.divide(common));
    }

    /** An offer that sets no worth on what it gives will give any amount. */
    boolean isUnlimited() {
        return gets.signum() == 0;
    }

    /** As much of {@code wished} as the offer gives for {@code received}. */
    BigInteger affordable(BigInteger wished, BigInteger received) {
        return isUnlimited() ? wished : wished.min(received.multiply(gives).divide(gets));
    }

    /** The least that the offer takes for {@code given}, which it must be willing to give for something. */
    BigInteger asked(BigInteger given) {
        return isUnlimited()
                ? BigInteger.ZERO
                : given.multiply(gets).add(gives).subtract(BigInteger.ONE).divide(gives);
    }
}
