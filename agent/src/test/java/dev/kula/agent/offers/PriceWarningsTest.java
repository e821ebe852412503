package dev.kula.agent.offers;

import static dev.kula.agent.offers.SampleOffers.CATALOG;
import static dev.kula.agent.offers.SampleOffers.offer;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceWarningsTest {
    @ParameterizedTest
    @CsvSource({
        "50000 ETH, 1 USDC, 99.9% less",
        "6000 USDC, 1 ETH, 50% less",
        "1 ETH, 30000 USDC, 900% more",
        "1 ETH, 1 ART#1 or 300 USDC, 90% less",
        "1 ETH or 1 ART#1, 1500 USDC, 50% less"
    })
    void aPriceFarFromTheReferenceIsPointedOut(String give, String want, String words) {
        assertThat(PriceWarnings.of(offer(give, want), CATALOG))
                .singleElement()
                .asString()
                .contains(words);
    }

    @ParameterizedTest
    @CsvSource({"1 ETH, 2700 USDC", "3200 USDC, 1 ETH", "1 ART#1, 1 USDC", "1 ETH + 1 ART#1, 9000 USDC"})
    void aFairPriceOrOneWithNoReferenceIsNot(String give, String want) {
        assertThat(PriceWarnings.of(offer(give, want), CATALOG)).isEmpty();
    }

    @Test
    void anUnlistedTokenIsSaidToBeInBaseUnits() {
        assertThat(PriceWarnings.of(offer("1 ETH", "100 " + SampleOffers.UNLISTED), CATALOG))
                .singleElement()
                .asString()
                .contains(SampleOffers.UNLISTED, "base units");
    }
}
