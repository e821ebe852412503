package dev.kula.matching;

import static dev.kula.matching.Markets.give;
import static dev.kula.matching.Markets.leg;
import static dev.kula.matching.Markets.market;
import static dev.kula.matching.Markets.offer;
import static dev.kula.matching.Markets.want;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainTest {
    @Test
    void aRivalIsPassedOverButAnOfferThatUsedUpItsPartnerIsNot() {
        Market market = market(
                offer("a", give("X", 5), want("Y")),
                offer("b", give("Y", 9), want("X")),
                offer("c", give("Y", 9), want("X")));
        List<Swap> swaps = List.of(new Swap("a", List.of(leg("a", "b", "X", 5), leg("b", "a", "Y", 5))));

        assertThat(Matching.explain(market, swaps, Options.DEFAULT))
                .isEqualTo(Map.of("b", new Reason.NobodyGives(), "c", new Reason.PassedOver()));
        assertThat(Matching.explain(market, swaps, Options.DEFAULT, List.of("a", "c")))
                .containsOnlyKeys("c");
    }

    @ParameterizedTest
    @CsvSource({"10, passed-over", "11, dust", "1000, dust"})
    void aRingBelowTheFloorIsDust(BigDecimal floor, String code) {
        Market market = market(offer("a", give("X", 5), want("Y")), offer("b", give("Y", 9), want("X")));

        assertThat(Matching.explain(market, List.of(), Options.DEFAULT.withMinValue(floor))
                        .values())
                .extracting(Reason::code)
                .containsExactly(code, code);
    }

    @Test
    void anOfferThatGivesNoWorthHasNoImprovement() {
        Market market = market(offer("a", give("X", 4, "0"), want("Y")), offer("b", give("Y", 4), want("X", "1.25")));
        Swap swap = new Swap("a", List.of(leg("a", "b", "X", 4), leg("b", "a", "Y", 4)));

        assertThat(Matching.improvements(market, swap)).isEqualTo(Map.of("b", new BigDecimal("0.25")));
    }
}
