package dev.kula.chain.queue;

import java.math.BigInteger;
import java.util.Optional;

/** EIP-1559 fees, in wei for each unit of gas. */
public record Fees(BigInteger max, BigInteger tip) {
    private static final BigInteger HUNDRED = BigInteger.valueOf(100);
    private static final int LEAST_RISE_PERCENT = 10;

    /** Leaves room for the base fee to double, which takes six full blocks. */
    public static Fees quote(BigInteger baseFee, BigInteger tip) {
        return new Fees(baseFee.shiftLeft(1).add(tip), tip);
    }

    public Fees cappedAt(BigInteger ceiling) {
        return new Fees(max.min(ceiling), tip.min(max).min(ceiling));
    }

    /** Higher fees for a replacement; none where the ceiling leaves less of a rise than nodes take. */
    Optional<Fees> raised(int percent, Fees market, BigInteger ceiling) {
        Fees least = risenBy(LEAST_RISE_PERCENT);
        Fees risen = risenBy(percent);
        Fees next = new Fees(risen.max.max(market.max), risen.tip.max(market.tip)).cappedAt(ceiling);
        return next.max.compareTo(least.max) >= 0 && next.tip.compareTo(least.tip) >= 0
                ? Optional.of(next)
                : Optional.empty();
    }

    private Fees risenBy(int percent) {
        BigInteger factor = BigInteger.valueOf(100L + percent);
        return new Fees(
                max.multiply(factor).divide(HUNDRED).add(BigInteger.ONE),
                tip.multiply(factor).divide(HUNDRED).add(BigInteger.ONE));
    }
}
