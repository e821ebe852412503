package dev.kula.matching;

import static dev.kula.matching.Markets.give;
import static dev.kula.matching.Markets.market;
import static dev.kula.matching.Markets.offer;
import static dev.kula.matching.Markets.want;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PrioritiesTest {
    private static final Offer SELLER = offer("seller", give("X", 1), want("Y"));

    @ParameterizedTest
    @EnumSource(names = {"CHAINING_CAPACITY", "CHAINING_SMOOTHED", "CHAINING_PROBABILISTIC"})
    void statedPriorityComesBeforeEveryRule(Solver solver) {
        Offer small = new Offer("a", "A", List.of(give("Y", 1)), List.of(want("X")), null, BigDecimal.ZERO, null, 1);

        assertThat(winsOf("a", market(SELLER, offer("b", give("Y", 9), want("X")), small), solver))
                .isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({
        "CHAINING, 75, 125",
        "CHAINING_CAPACITY, 200, 200",
        "CHAINING_SMOOTHED, 200, 200",
        "CHAINING_PROBABILISTIC, 165, 195"
    })
    void theLargerOfTwoRivalsWinsAsOftenAsTheRuleSays(Solver solver, int least, int most) {
        Market market = market(SELLER, offer("a", give("Y", 1), want("X")), offer("b", give("Y", 9), want("X")));

        assertThat(winsOf("b", market, solver)).isBetween(least, most);
    }

    @ParameterizedTest
    @CsvSource({"CHAINING_CAPACITY, 75, 125", "CHAINING_SMOOTHED, 200, 200"})
    void onlySmoothingFavoursTheRivalWithLargerNeighbours(Solver solver, int least, int most) {
        Market market = market(
                SELLER,
                offer("a", give("Y", 1), want("X")),
                offer("b", give("Y", 1), want("X"), want("Z")),
                offer("large", give("Z", 100), want("W")));

        assertThat(winsOf("b", market, solver)).isBetween(least, most);
    }

    private static int winsOf(String offer, Market market, Solver solver) {
        return (int) new SplittableRandom(1)
                .longs(200)
                .mapToObj(seed -> Matching.match(
                        market, Options.DEFAULT.withSolver(solver).withSeed(seed)))
                .filter(result -> result.swaps().getFirst().legs().stream()
                        .anyMatch(leg -> leg.from().equals(offer)))
                .count();
    }
}
