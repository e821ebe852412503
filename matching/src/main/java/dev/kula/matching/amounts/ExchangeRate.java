package dev.kula.matching.amounts;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.function.IntFunction;

/** The paper's arc multiplier: an offer gives up to {@code gives} base units for every {@code gets} it receives. */
public record ExchangeRate(BigInteger gives, BigInteger gets) {
    /** The rate at which the worth given equals the worth received. */
    static ExchangeRate of(BigDecimal receivedWorth, BigDecimal givenWorth) {
        int scale = Math.max(receivedWorth.scale(), givenWorth.scale());
        return new ExchangeRate(
                receivedWorth.setScale(scale).unscaledValue(),
                givenWorth.setScale(scale).unscaledValue());
    }

    /** The smallest amounts along a path that keep each rate with no rounding. Amount {@code i} is paid for the one before it. */
    public static BigInteger[] smallestExactAmounts(int legs, IntFunction<ExchangeRate> rateOfLeg) {
        BigInteger[] amounts = new BigInteger[legs];
        amounts[0] = BigInteger.ONE;
        for (int leg = 1; leg < legs; leg++) {
            ExchangeRate rate = rateOfLeg.apply(leg);
            BigInteger worth = amounts[leg - 1].multiply(rate.gives);
            BigInteger common = worth.gcd(rate.gets);
            BigInteger widen = rate.gets.divide(common);
            amounts[leg] = worth.divide(common);
            for (int earlier = 0; earlier < leg && !widen.equals(BigInteger.ONE); earlier++) {
                amounts[earlier] = amounts[earlier].multiply(widen);
            }
        }
        return amounts;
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
