package dev.kula.matching;

import static dev.kula.matching.Markets.give;
import static dev.kula.matching.Markets.leg;
import static dev.kula.matching.Markets.market;
import static dev.kula.matching.Markets.offer;
import static dev.kula.matching.Markets.want;
import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.TEN;
import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SwapCheckerTest {
    private static final Offer A = offer("a", give("X", 5), want("Y"));
    private static final Offer B = offer("b", give("Y", 5), want("X"));
    private static final Swap PAIR = new Swap("a", List.of(leg("a", "b", "X", 3), leg("b", "a", "Y", 3)));

    @Test
    void eachLimitOfAnOfferIsHeld() {
        Give atLeastFour = new Give("X", BigInteger.valueOf(4), BigInteger.TEN, ONE);

        assertThat(reason(market(A, B), PAIR)).isEqualTo("valid");
        assertThat(reason(market(A, B), PAIR, PAIR)).contains("above its max of X");
        assertThat(reason(market(offer("a", atLeastFour, want("Y")), B), PAIR)).contains("below its min of X");
        assertThat(reason(market(offer("a", give("X", 5, "1.01"), want("Y")), B), PAIR))
                .contains("more worth");
        assertThat(reason(market(offer("a", give("Z", 5), want("Y")), B), PAIR)).contains("does not give X");
        assertThat(reason(market(limitedA(ONE, ZERO, null), B), PAIR)).contains("above its maxWorth");
        assertThat(reason(market(limitedA(null, TEN, null), B), PAIR)).contains("below its minWorth");
        assertThat(reason(market(limitedA(null, ZERO, Set.of("C")), B), PAIR)).contains("not counterparties");
        assertThat(reason(new Market(List.of(), List.of(A, B), Map.of()), PAIR)).contains("more than it holds");
        assertThat(reason(market(A, Offer.of("b", "A", B.gives(), B.wants())), PAIR))
                .contains("with itself");
        assertThat(reason(market(A, B), new Swap("z", PAIR.legs()))).contains("no offer of its swap");
    }

    @Test
    void aCycleThatOnlyMergingASeatClosesMustPassThroughTheLeaderToo() {
        Market market = market(
                offer("a", give("W", 9), want("Z")),
                Offer.of("b1", "B", List.of(give("X", 9), give("%R", 9)), List.of(want("W", "2"))),
                offer("c", give("Y", 9), want("X")),
                offer("b2", give("Z", 9), want("Y"), want("%R")));
        List<Leg> legs = List.of(
                leg("a", "b1", "W", 1),
                leg("b1", "c", "X", 1),
                leg("b1", "b2", "%R", 1),
                leg("c", "b2", "Y", 1),
                leg("b2", "a", "Z", 1));

        assertThat(reason(market, new Swap("a", legs))).contains("a cycle misses");
        assertThat(reason(market, new Swap("b1", legs))).isEqualTo("valid");
        assertThat(Matching.check(market, List.of(new Swap("b1", legs)), 3))
                .isEqualTo(new Verdict.Broken("a swap has 4 legs, over the cap of 3"));
    }

    private static Offer limitedA(BigDecimal maxWorth, BigDecimal minWorth, Set<String> counterparties) {
        return new Offer("a", "A", A.gives(), A.wants(), maxWorth, minWorth, counterparties, 0);
    }

    private static String reason(Market market, Swap... swaps) {
        return Matching.check(market, List.of(swaps), 8) instanceof Verdict.Broken(String reason) ? reason : "valid";
    }
}
