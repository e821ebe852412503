package dev.kula.agent.offers;

import static dev.kula.agent.offers.SampleOffers.amount;
import static dev.kula.agent.offers.SampleOffers.fill;
import static dev.kula.agent.offers.SampleOffers.offer;
import static dev.kula.agent.offers.SampleOffers.side;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLimitChecker;
import dev.kula.protocol.swap.GasBudget;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OfferTermsTest {
    @ParameterizedTest
    @CsvSource({
        "1 ART#1 + 1 ART#2, 4500 USDC, 1 ART#1 + 1 ART#2, 4500 USDC, true",
        "1 ART#1 + 1 ART#2, 4500 USDC, 1 ART#1 + 1 ART#2, 4499.999999 USDC, false",
        "1 ART#1 + 1 ART#2, 4500 USDC, 1 ART#1, 2250 USDC, false",
        "1 ART#1 + 1 ART#2, 4500 USDC, 1 ART#2, 9000 USDC, false",
        "1 ART#1 + 7 SHARE, 4500 USDC, 1 ART#1 + 6 SHARE, 4500 USDC, false",
        "1 ART#1 + 1 ART#2, 4500 USDC or 1.5 ETH, 1 ART#1 + 1 ART#2, 1.5 ETH, true",
        "4500 USDC, 1 ART#1 + 1 ART#2, 4500 USDC, 1 ART#1 + 1 ART#2, true",
        "4500 USDC, 1 ART#1 + 1 ART#2, 1 USDC, 1 ART#1, false",
        "4500 USDC, 1 ART#1 + 7 SHARE, 4500 USDC, 14 SHARE, false",
        "1 ART#1 + 0.3 ETH, 1 ART#2 + 7 SHARE, 1 ART#1 + 0.3 ETH, 1 ART#2 + 7 SHARE, true",
        "1 ART#1 + 0.3 ETH, 1 ART#2 + 7 SHARE, 1 ART#1, 1 ART#2, false"
    })
    void aBundleMovesWholeOrNotAtAll(String give, String want, String given, String received, boolean passes) {
        assertThat(OfferLimitChecker.check(offer(give, want), fill(given, received), OfferFill.NONE)
                        .passed())
                .isEqualTo(passes);
    }

    @Test
    void aBundleIsRecognisedFromTheSignedOfferAndNeedsALegForEachPart() {
        Offer offer = offer("1 ART#1 + 7 SHARE", "4500 USDC or 1.5 ETH");

        assertThat(Bundles.given(offer)).containsExactly(amount("1 ART#1"), amount("7 SHARE"));
        assertThat(Bundles.wanted(offer)).isEmpty();
        assertThat(Bundles.given(offer("1 ART#1 or 1 ART#2", "4500 USDC"))).isEmpty();
        assertThat(GasBudget.Usage.least(offer).waste()).isEqualTo(2 * GasBudget.OUTGOING_LEG);
    }

    @Test
    void aBundleThatCouldNeverTradeIsRefused() {
        Amount half = amount("2000 USDC");
        String many = IntStream.range(0, 64).mapToObj(n -> "1 ART#" + n).collect(Collectors.joining(" + "));

        assertThatThrownBy(() -> offer(many, "1 ETH")).hasMessageContaining("at most 64 legs");
        assertThatThrownBy(() -> OfferTerms.of(
                        side("1 ART#1 + 1 ART#2"), side("4500 USDC"), Map.of(), Map.of(half.asset(), half.units())))
                .hasMessageContaining("whole price");
    }
}
