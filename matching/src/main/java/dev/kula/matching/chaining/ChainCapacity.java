package dev.kula.matching.chaining;

import org.jspecify.annotations.Nullable;

/**
 * What a chain can carry, in logarithms. It rules out most rings whose rates or limits do not fit before any exact
 * arithmetic is spent on them. A reverse chain negates its amounts, so that the same sums serve both directions.
 *
 * @param gain the product of the chain's rates
 * @param room the most worth that can arrive at its tip, given every leg's maximum
 * @param need the least worth that must leave its root, for every leg to meet its minimum
 */
record ChainCapacity(double gain, double room, double need) {
    /** Logarithms that differ by less than this are taken as equal; they are not much more exact. */
    static final double TOLERANCE = 1e-10;

    static final ChainCapacity ROOT = new ChainCapacity(0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    /** This chain and one more leg, between lines of these gains; or null if the leg cannot carry its least. */
    @Nullable
    ChainCapacity extended(double leavingGain, double least, double most, double arrivingGain) {
        double amount = Math.min(room + leavingGain, most);
        return amount < least - TOLERANCE
                ? null
                : new ChainCapacity(
                        gain + leavingGain + arrivingGain,
                        amount + arrivingGain,
                        Math.max(need, least - gain - leavingGain));
    }

    /** Whether this and a reverse chain make a ring whose rates meet, and whose maximums leave room for every minimum. */
    boolean closesWith(ChainCapacity back) {
        return gain + back.gain >= -TOLERANCE
                && room + back.room >= -TOLERANCE
                && need + back.need <= TOLERANCE
                && room + back.gain >= need - TOLERANCE
                && back.room + gain >= back.need - TOLERANCE;
    }
}
