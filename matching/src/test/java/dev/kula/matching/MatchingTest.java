package dev.kula.matching;

import static dev.kula.matching.Markets.give;
import static dev.kula.matching.Markets.leg;
import static dev.kula.matching.Markets.market;
import static dev.kula.matching.Markets.offer;
import static dev.kula.matching.Markets.want;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Solver.class)
class MatchingTest {
    @Parameter
    Solver solver;

    @Test
    void aRingCarriesWhatItsSmallestOfferAllowsAndKeepsToTheCap() {
        Market market = market(
                offer("a", give("X", 9), want("Z")),
                offer("b", give("Y", 4), want("X")),
                offer("c", give("Z", 9), want("Y")));

        assertThat(legs(market, 3))
                .containsExactlyInAnyOrder(leg("a", "b", "X", 4), leg("b", "c", "Y", 4), leg("c", "a", "Z", 4));
        assertThat(legs(market, 2)).isEmpty();
    }

    @Test
    void anNftTradesForEtherForATokenAtExactlyTheStatedRates() {
        Market market = market(
                offer("a", give("ART", 1, "4500"), want("ETH", "3000e-18")),
                offer("b", give("ETH", 2_000_000_000_000_000_000L, "3000e-18"), want("USDC", "1e-6")),
                offer("c", give("USDC", 5_000_000_000L, "1e-6"), want("ART", "4500")));

        assertThat(legs(market, 8))
                .containsExactlyInAnyOrder(
                        leg("a", "c", "ART", 1),
                        leg("b", "a", "ETH", 1_500_000_000_000_000_000L),
                        leg("c", "b", "USDC", 4_500_000_000L));
    }

    @Test
    void withoutPricesEachPartyImprovesByTheSameRatio() {
        Market market = market(
                offer("a", give("ART", 1, "100"), want("USD")), offer("b", give("USD", 1000), want("ART", "400")));

        assertThat(legs(market, 8)).containsExactlyInAnyOrder(leg("a", "b", "ART", 1), leg("b", "a", "USD", 200));
    }

    @Test
    void withPricesTheLegsComeAsNearToEqualValueAsTheRatesAllow() {
        List<Offer> offers = List.of(
                offer("a", give("ART", 1, "100"), want("USD")), offer("b", give("USD", 1000), want("ART", "400")));

        Map.of(50, 100, 310, 310, 900, 400).forEach((price, paid) -> {
            var assets = List.of(new Asset("ART", 0, new BigDecimal(price)), new Asset("USD", 0, BigDecimal.ONE));
            assertThat(legs(new Market(assets, offers), 8)).contains(leg("b", "a", "USD", paid));
        });
    }

    @Test
    void ratesShortOfOneByLessThanADoubleCanSeeGiveNoSwap() {
        Market market = market(
                offer("a", give("X", 1000), want("Y", "0.99999999999999999999")),
                offer("b", give("Y", 1000), want("X")));

        assertThat(legs(market, 8)).isEmpty();
    }

    @Test
    void relaysStayWithTheirOwnerAndAreNoLegsOfTheCap() {
        Market market = market(
                offer("a1", give("X", 1), want("%R")),
                offer("a2", give("%R", 1), want("Y")),
                offer("b1", give("Y", 1), want("%R")),
                offer("b2", give("%R", 1), want("X")));

        assertThat(legs(market, 2))
                .containsExactlyInAnyOrder(
                        leg("a1", "b2", "X", 1),
                        leg("b2", "b1", "%R", 1),
                        leg("b1", "a2", "Y", 1),
                        leg("a2", "a1", "%R", 1));
    }

    @Test
    void offersShareTheirOwnersHoldings() {
        List<Offer> offers = List.of(
                offer("a1", give("X", 5), want("Y")),
                offer("a2", give("X", 5), want("Y")),
                offer("b", give("Y", 99), want("X")));
        var holdings = Map.of(new Holding("A", "X"), BigInteger.valueOf(7), new Holding("B", "Y"), BigInteger.TEN);

        assertThat(legs(new Market(List.of(), offers, holdings), 8))
                .filteredOn(leg -> leg.asset().equals("X"))
                .extracting(leg -> leg.amount().intValue())
                .containsExactly(5, 2);
    }

    @Test
    void theHigherPriorityGetsTheOnlyPartner() {
        Offer first = new Offer("c", "C", List.of(give("X", 1)), List.of(want("Y")), null, BigDecimal.ZERO, null, 1);
        Market market = market(offer("a", give("X", 1), want("Y")), offer("b", give("Y", 1), want("X")), first);

        assertThat(legs(market, 8)).extracting(Leg::from).containsExactlyInAnyOrder("b", "c");
    }

    private List<Leg> legs(Market market, int cap) {
        return Matching.match(market, Options.DEFAULT.withSolver(solver).withMaxLegs(cap)).swaps().stream()
                .flatMap(swap -> swap.legs().stream())
                .toList();
    }
}
