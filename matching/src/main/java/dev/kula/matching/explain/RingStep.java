package dev.kula.matching.explain;

import dev.kula.matching.Give;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import dev.kula.matching.amounts.Logarithms;
import dev.kula.matching.chaining.Passage;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A passage in logarithms.
 *
 * @param gain the most it gives for one base unit received
 * @param sizeable the least it must give for that leg alone to be no dust
 */
record RingStep(
        Passage passage, double gain, double leastIn, double mostIn, double leastOut, double mostOut, double sizeable) {
    /** An offer that sets no worth on what it gives makes up for any rates. */
    private static final double FREE = 1e4;

    /** Nothing makes up for an offer that sets no worth on what it gets, and some on what it gives. */
    private static final double NEVER = -1e8;

    static RingStep of(Offer offer, Want want, Give give, double sizeable) {
        double gain =
                want.worth().signum() == 0 ? NEVER : Logarithms.log10(want.worth()) - Logarithms.log10(give.worth());
        return new RingStep(
                new Passage(offer, want, give),
                give.worth().signum() == 0 ? FREE : gain,
                log(want.min()),
                log(want.max()),
                log(give.min()),
                log(give.max()),
                sizeable);
    }

    private static double log(@Nullable BigInteger amount) {
        if (amount == null) {
            return Double.POSITIVE_INFINITY;
        }
        return amount.signum() == 0 ? 0 : Logarithms.log10(new BigDecimal(amount));
    }
}
