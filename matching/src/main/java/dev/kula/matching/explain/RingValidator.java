package dev.kula.matching.explain;

import dev.kula.matching.amounts.DustFilter;
import dev.kula.matching.amounts.RingQuote;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntFunction;

/** Tests rings in exact arithmetic, and remembers the offers of each valid one, since it answers for them all. */
final class RingValidator {
    /** What exact arithmetic on one ring costs, in steps of a search. */
    static final int STEPS_OF_A_RING = 400;

    private final CapacityLedger market;
    private final MarketIndex index;
    private final DustFilter dust;
    private final BitSet onValidRing = new BitSet();
    private long work;

    RingValidator(CapacityLedger market, DustFilter dust) {
        this.market = market;
        this.dust = dust;
        index = market.index();
    }

    long work() {
        return work;
    }

    boolean isOnValidRing(int offer) {
        return onValidRing.get(offer);
    }

    /** True if the ring is valid, with a holding that several legs draw on shared out equally. */
    boolean admit(int[] ring) {
        boolean valid = fits(ring, index::leastInRing, give -> equalShare(give, ring));
        if (valid) {
            Arrays.stream(ring).map(index::offerOf).forEach(onValidRing::set);
        }
        return valid;
    }

    /** Whether a ring that was not admitted might be valid with its holdings shared out otherwise. */
    boolean mightAdmit(int[] ring) {
        return Arrays.stream(ring).anyMatch(line -> sharers(line, ring) > 1)
                && fits(ring, index::leastInRing, market::mostToGive);
    }

    boolean fitsWithoutMinimums(int[] ring) {
        return fits(ring, line -> BigInteger.ONE, market::mostToGive);
    }

    private boolean fits(int[] ring, IntFunction<BigInteger> least, IntFunction<BigInteger> mostToGive) {
        work += STEPS_OF_A_RING;
        return RingQuote.within(market, ring, least, mostToGive)
                .filter(quote -> !dust.isDust(quote.swap()))
                .isPresent();
    }

    private BigInteger equalShare(int give, int[] ring) {
        long sharers = sharers(give, ring);
        BigInteger most = market.mostToGive(give);
        return sharers == 1
                ? most
                : most.min(Objects.requireNonNull(market.left(market.holdingLimit(give)))
                        .divide(BigInteger.valueOf(sharers)));
    }

    private long sharers(int line, int[] ring) {
        int holding = market.holdingLimit(line);
        return holding == CapacityLedger.NO_LIMIT
                ? 1
                : Arrays.stream(ring)
                        .filter(other -> market.holdingLimit(other) == holding)
                        .count();
    }
}
