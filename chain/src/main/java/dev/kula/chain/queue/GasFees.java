package dev.kula.chain.queue;

import java.math.BigInteger;
import java.util.Optional;

/** EIP-1559 fees, in wei for each unit of gas. */
public record GasFees(BigInteger max, BigInteger tip) {
    private static final BigInteger HUNDRED = BigInteger.valueOf(100);
    private static final int LEAST_RISE_PERCENT = 10;

    /** Leaves room for the base fee to double, which takes six full blocks. */
    public static GasFees quote(BigInteger baseFee, BigInteger tip) {
        return new GasFees(baseFee.shiftLeft(1).add(tip), tip);
    }

    /** The base fee that a quote was made at. */
    BigInteger baseFee() {
        return max.subtract(tip).shiftRight(1);
    }

    public GasFees cappedAt(BigInteger ceiling) {
        return new GasFees(max.min(ceiling), tip.min(max).min(ceiling));
    }

    /**
     * Caps the fees at a ceiling. A maximum that is too close to the ceiling to be raised again is rounded up to it.
     */
    GasFees bidUnder(BigInteger ceiling) {
        return new GasFees(risen(max, LEAST_RISE_PERCENT).compareTo(ceiling) > 0 ? ceiling : max, tip)
                .cappedAt(ceiling);
    }

    /** Lowers a limit that is just under the ceiling, since a bid there could never be raised enough to replace it. */
    static BigInteger replaceable(BigInteger limit, BigInteger ceiling) {
        BigInteger highest = ceiling.subtract(BigInteger.ONE)
                .multiply(HUNDRED)
                .divide(BigInteger.valueOf(100L + LEAST_RISE_PERCENT));
        return limit.compareTo(ceiling) < 0 ? limit.min(highest) : limit;
    }

    /**
     * Higher fees for a replacement, or empty if the ceiling allows less of a rise than nodes require. The rise goes
     * mostly into the tip, which is what wins a place in a block, so the maximum reaches the ceiling as late as
     * possible.
     */
    Optional<GasFees> raised(int percent, GasFees market, BigInteger ceiling) {
        BigInteger leastMax = risen(max, LEAST_RISE_PERCENT);
        BigInteger nextTip = risen(tip, percent).max(market.tip);
        GasFees next =
                new GasFees(leastMax.max(market.max.subtract(market.tip).add(nextTip)), nextTip).bidUnder(ceiling);
        boolean enough = next.max.compareTo(leastMax) >= 0 && next.tip.compareTo(risen(tip, LEAST_RISE_PERCENT)) >= 0;
        return enough ? Optional.of(next) : Optional.empty();
    }

    /** A higher tip under the same maximum, which needs no more money. It is empty if the tip is at the maximum. */
    Optional<GasFees> withTipRaised(int percent) {
        return tip.compareTo(max) < 0
                ? Optional.of(new GasFees(max, risen(tip, percent).min(max)))
                : Optional.empty();
    }

    private static BigInteger risen(BigInteger fee, int percent) {
        return fee.multiply(BigInteger.valueOf(100L + percent)).divide(HUNDRED).add(BigInteger.ONE);
    }
}
