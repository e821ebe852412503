package dev.kula.matching.explain;

import dev.kula.matching.amounts.Logarithms;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A ring's way through one offer, in by a want and out by a give. Its rate and limits are logarithms.
 *
 * @param gain the most that it gives for one base unit received
 * @param sizeable the least that it must give for that leg alone to be no dust
 */
record RingStep(
        int offer,
        int want,
        int give,
        double gain,
        double leastIn,
        double mostIn,
        double leastOut,
        double mostOut,
        double sizeable) {
    /** An offer that sets no worth on what it gives makes up for any rates. */
    private static final double FREE = 1e4;
    /** Nothing makes up for an offer that sets no worth on what it gets, and some on what it gives. */
    private static final double NEVER = -1e8;

    static RingStep of(CapacityLedger market, int want, int give, double sizeable) {
        MarketIndex index = market.index();
        BigDecimal received = index.line(want).worth();
        BigDecimal given = index.line(give).worth();
        double gain = received.signum() == 0 ? NEVER : Logarithms.log10(received) - Logarithms.log10(given);
        return new RingStep(
                index.offerOf(give),
                want,
                give,
                given.signum() == 0 ? FREE : gain,
                log(index.leastInRing(want)),
                log(market.most(want)),
                log(index.leastInRing(give)),
                log(market.most(give)),
                sizeable);
    }

    /** The give line and then the want line of each leg. */
    static int[] ring(List<RingStep> steps) {
        return IntStream.range(0, steps.size())
                .flatMap(at -> IntStream.of(steps.get(at).give, steps.get((at + 1) % steps.size()).want))
                .toArray();
    }

    private static double log(@Nullable BigInteger amount) {
        return amount == null ? Double.POSITIVE_INFINITY : Logarithms.log10(amount);
    }
}
