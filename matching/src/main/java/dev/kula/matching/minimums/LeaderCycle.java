package dev.kula.matching.minimums;

import static java.math.BigInteger.ONE;

import dev.kula.matching.amounts.ExchangeRate;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;

/**
 * Links that lead from the leader back to it. Alone it may lose worth, or fall short of a minimum.
 *
 * @param gain the product of its rates
 * @param carries the most worth that it can bring the leader
 * @param fits whether it has room for every minimum on its way
 */
record LeaderCycle(List<UnsizedLeg> links, double gain, double carries, boolean fits) {
    boolean gains() {
        return ApproximateMath.atLeast(gain, 1);
    }

    /** The smallest amounts that keep every rate with no rounding; or 1 on each link, if a surplus absorbs rounding. */
    BigInteger[] lot() {
        if (Math.abs(gain - 1) > ApproximateMath.TOLERANCE || links.stream().anyMatch(LeaderCycle::isWorthless)) {
            return Collections.nCopies(links.size(), ONE).toArray(BigInteger[]::new);
        }
        return ExchangeRate.smallestExactAmounts(
                links.size(),
                at -> new ExchangeRate(
                        links.get(at - 1).want().worth, links.get(at).give().worth));
    }

    private static boolean isWorthless(UnsizedLeg link) {
        return link.give().worth.signum() == 0 || link.want().worth.signum() == 0;
    }
}
