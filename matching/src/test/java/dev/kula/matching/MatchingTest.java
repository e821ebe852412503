package dev.kula.matching;

import static dev.kula.matching.Markets.give;
import static dev.kula.matching.Markets.leg;
import static dev.kula.matching.Markets.market;
import static dev.kula.matching.Markets.offer;
import static dev.kula.matching.Markets.want;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every solver must do. {@link MatchingPropertiesTest} adds random markets. */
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

    @ParameterizedTest
    @ValueSource(ints = {Options.NO_CAP, 8})
    void aMarketWithNoRingGivesNothing(int cap) {
        Offer wary =
                new Offer("b", "B", List.of(give("Y", 1)), List.of(want("X")), null, BigDecimal.ZERO, Set.of("C"), 0);

        assertThat(legs(market(), cap)).isEmpty();
        assertThat(legs(market(offer("a", give("X", 1), want("Y")), wary), cap)).isEmpty();
        assertThat(legs(market(offer("a1", give("X", 1), want("Y")), offer("a2", give("Y", 1), want("X"))), cap))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {Options.NO_CAP, 8})
    void amountsPast64BitsStayExact(int cap) {
        BigInteger huge = BigInteger.TWO.pow(255).subtract(BigInteger.ONE);
        Market market = market(
                offer("a", Give.of("X", huge, BigDecimal.ONE), want("Y")),
                offer("b", Give.of("Y", huge.add(BigInteger.ONE), BigDecimal.ONE), want("X")));

        assertThat(legs(market, cap)).extracting(Leg::amount).containsExactly(huge, huge);
    }

    @ParameterizedTest
    @CsvSource({"0, 4", "4, 4", "3, 2"})
    void noBoundOrProofFallsShortOfTheOptimumWithOrWithoutATimeLimit(int cap, BigDecimal optimum) {
        Market trap = market(
                offer("a", give("W", 1), want("X")),
                offer("b", give("X", 1), want("W"), want("Y")),
                offer("c", give("Y", 1), want("Z")),
                offer("d", give("Z", 1), want("W")));
        Options options = Options.DEFAULT.withSolver(solver).withMaxLegs(cap);

        for (Options each : List.of(options, options.withTimeLimit(Duration.ofMillis(500)))) {
            List<Progress> heard = new ArrayList<>();
            Result result = Matching.match(trap, each, heard::add);

            assertThat(result.value()).isBetween(BigDecimal.TWO, optimum);
            assertThat(result.optimal() && result.value().compareTo(optimum) < 0)
                    .as("a false proof")
                    .isFalse();
            assertThat(Stream.concat(heard.stream().map(Progress::bound), Stream.of(result.bound())))
                    .allMatch(bound -> bound == null || bound.compareTo(optimum) >= 0);
            assertThat(heard.stream().map(Progress::value).toList()).isSorted();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {Options.NO_CAP, 2})
    void aLimitThatHasAlreadyPassedStillGivesAValidResult(int cap) {
        Market market = market(offer("a", give("X", 3), want("Y")), offer("b", give("Y", 2), want("X")));

        Result result = Matching.match(market, new Options(cap, Duration.ofNanos(1), 1, solver, null));

        assertThat(Matching.check(market, result.swaps(), cap)).isEqualTo(new Verdict.Valid());
        assertThat(result.optimal() && result.value().intValue() < 4)
                .as("a false proof")
                .isFalse();
    }

    private List<Leg> legs(Market market, int cap) {
        return Matching.match(market, Options.DEFAULT.withSolver(solver).withMaxLegs(cap)).swaps().stream()
                .flatMap(swap -> swap.legs().stream())
                .toList();
    }
}
