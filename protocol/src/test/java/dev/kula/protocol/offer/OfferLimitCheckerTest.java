package dev.kula.protocol.offer;

import static dev.kula.protocol.SampleValues.ETH;
import static dev.kula.protocol.SampleValues.USDC;
import static dev.kula.protocol.SampleValues.n;
import static dev.kula.protocol.SampleValues.offer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.Verdict;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OfferLimitCheckerTest {
    private static OfferFill fill(long eth, long usdc) {
        return new OfferFill(Map.of(ETH, n(eth)), Map.of(USDC, n(usdc)));
    }

    private static String refusal(Offer offer, OfferFill fill, OfferFill earlier) {
        return OfferLimitChecker.check(offer, fill, earlier) instanceof Verdict.Refused(String reason) ? reason : "";
    }

    @Test
    void theRateHoldsToTheBaseUnit() {
        assertThat(refusal(offer(), fill(4, 12), OfferFill.NONE)).isEmpty();
        assertThat(refusal(offer(), fill(4, 11), OfferFill.NONE)).contains("less worth");
    }

    @Test
    void anEarlierSurplusDoesNotExcuseABadRate() {
        assertThat(refusal(offer(), fill(4, 11), fill(1, 100))).contains("less worth");
    }

    @Test
    void maximumsCountEarlierSwaps() {
        assertThat(refusal(offer(), fill(4, 12), fill(6, 18))).isEmpty();
        assertThat(refusal(offer(), fill(5, 15), fill(6, 18))).contains("above its max");
    }

    @Test
    void minimumsAndWorthBoundsHold() {
        Offer bounded =
                offer(offer().give(), List.of(OfferLine.of(USDC, n(40), n(1)).withMin(n(7))), 6, n(15));

        assertThat(refusal(bounded, fill(2, 7), fill(3, 9))).isEmpty();
        assertThat(refusal(bounded, fill(2, 6), OfferFill.NONE)).contains("below its min");
        assertThat(refusal(bounded, fill(1, 7), OfferFill.NONE)).contains("minWorth");
        assertThat(refusal(bounded, fill(3, 9), fill(3, 9))).contains("maxWorth");
        assertThat(refusal(bounded, fill(2, 41), OfferFill.NONE)).contains("above its max");
    }

    @Test
    void anAssetOnTheWrongSideIsRefused() {
        assertThat(refusal(offer(), new OfferFill(Map.of(USDC, n(1)), Map.of(ETH, n(1))), OfferFill.NONE))
                .contains("does not give");
    }
}
