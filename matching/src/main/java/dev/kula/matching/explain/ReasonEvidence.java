package dev.kula.matching.explain;

import dev.kula.matching.Reason;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the search has learnt about an offer for which it has found no valid ring. */
final class ReasonEvidence {
    private static final MathContext PERCENT = new MathContext(3, RoundingMode.UP);

    final int offer;
    private boolean doubtful;
    private boolean heldByMinimum;
    private boolean mayHaveMissedRings;
    private double bestGain = Double.NEGATIVE_INFINITY;
    private @Nullable BigDecimal shortfall;

    ReasonEvidence(int offer) {
        this.offer = offer;
    }

    /** Notes that the search was cut short, and may have missed a valid ring. */
    void doubt() {
        doubtful = true;
    }

    /** Notes that the search may have missed a ring whose rates come nearer to meeting. */
    void doubtRates() {
        mayHaveMissedRings = true;
    }

    void heldByMinimum() {
        heldByMinimum = true;
    }

    /** Whether more rings that are not valid could change the reason. */
    boolean isSettled() {
        return doubtful || heldByMinimum;
    }

    boolean pays() {
        return shortfall != null && shortfall.signum() == 0;
    }

    double bestGain() {
        return bestGain;
    }

    void saw(MarketIndex index, List<RingStep> ring, double gain) {
        BigDecimal percent = shortfall(index, ring);
        shortfall = shortfall == null ? percent : shortfall.min(percent);
        bestGain = Math.max(bestGain, gain);
    }

    Reason reason() {
        if (doubtful) {
            return new Reason.Undecided();
        }
        if (heldByMinimum) {
            return new Reason.MinimumNotMet();
        }
        if (shortfall == null) {
            return mayHaveMissedRings ? new Reason.Undecided() : new Reason.NoRing();
        }
        return pays() ? new Reason.Dust() : new Reason.ShortBy(shortfall);
    }

    private static BigDecimal shortfall(MarketIndex index, List<RingStep> ring) {
        BigDecimal received = BigDecimal.ONE;
        BigDecimal given = BigDecimal.ONE;
        for (RingStep step : ring) {
            if (index.line(step.want()).worth().signum() == 0
                    && index.line(step.give()).worth().signum() > 0) {
                return BigDecimal.valueOf(100);
            }
            received = received.multiply(index.line(step.want()).worth());
            given = given.multiply(index.line(step.give()).worth());
        }
        return received.compareTo(given) >= 0
                ? BigDecimal.ZERO
                : new BigDecimal(given.subtract(received)
                        .movePointRight(2)
                        .divide(given, PERCENT)
                        .stripTrailingZeros()
                        .toPlainString());
    }
}
