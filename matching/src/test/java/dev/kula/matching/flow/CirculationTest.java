package dev.kula.matching.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.data.Percentage.withPercentage;

import dev.kula.matching.Give;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import dev.kula.matching.Solver;
import dev.kula.matching.Verdict;
import dev.kula.matching.Want;
import dev.kula.matching.flow.RandomBarterMarkets.Rules;
import dev.kula.matching.flow.UncappedBruteForce.Score;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class CirculationTest {
    private static final Options NO_CAP = Options.DEFAULT.withMaxLegs(Options.NO_CAP);
    private static final BigDecimal HUGE_PRICE = new BigDecimal("123456789012345678901234567890.000000000000000007");

    @Property(tries = 400, seed = "1")
    void valueThenCostThenPriorityEqualBruteForce(@ForAll long seed, @ForAll boolean hugePrice) {
        Market market = RandomBarterMarkets.scaled(
                RandomBarterMarkets.of(seed, 6, 2, Rules.PLAIN),
                BigInteger.ONE,
                hugePrice ? HUGE_PRICE : BigDecimal.ONE);

        Result result = Matching.match(market, NO_CAP);

        assertThat(result.optimal()).isTrue();
        assertThat(Score.of(market, result.swaps())).isEqualTo(UncappedBruteForce.best(market));
    }

    @Property(tries = 300, seed = "2")
    void sharedHoldingsAreExactUnlessCounterpartiesDiffer(@ForAll long seed) {
        Market market = RandomBarterMarkets.of(seed, 7, 2, Rules.HOLDINGS);

        Result result = Matching.match(market, NO_CAP);

        assertThat(UncappedBruteForce.best(market).value()).isBetween(result.value(), result.bound());
        assertThat(result.optimal() || market.offers().stream().anyMatch(offer -> offer.counterparties() != null))
                .isTrue();
    }

    @Property(tries = 100, seed = "3")
    void minimumsGiveAValidResultBetweenChainingAndTheBound(@ForAll long seed) {
        Market market = RandomBarterMarkets.of(seed, 20, 6, Rules.HOLDINGS_AND_MINIMUMS);

        Result result = Matching.match(market, NO_CAP);

        assertThat(result.value())
                .isBetween(
                        Matching.match(market, NO_CAP.withSolver(Solver.CHAINING))
                                .value(),
                        result.bound());
    }

    @Property(tries = 60, seed = "4")
    void amountsPastSixtyFourBitsStayExact(@ForAll long seed, @ForAll @IntRange(min = 30, max = 160) int power) {
        Market small = RandomBarterMarkets.of(seed, 30, 1000, Rules.PLAIN);
        BigInteger times = BigInteger.valueOf(3).pow(power);

        Result result = Matching.match(RandomBarterMarkets.scaled(small, times, BigDecimal.ONE), NO_CAP);

        assertThat(result.optimal()).isTrue();
        assertThat(result.value())
                .isEqualByComparingTo(Matching.match(small, NO_CAP).value().multiply(new BigDecimal(times)));
    }

    @Property(tries = 100, seed = "5")
    void runningOutOfTimeLeavesValidSwapsAndATrueBound(@ForAll long seed, @ForAll @IntRange(max = 6) int rounds) {
        Market market = RandomBarterMarkets.of(seed, 40, 50, Rules.PLAIN);
        AtomicInteger asked = new AtomicInteger();

        Circulation hurried = circulation(market, () -> asked.getAndIncrement() >= rounds);

        assertThat(Matching.check(market, hurried.swaps(), Options.NO_CAP)).isEqualTo(new Verdict.Valid());
        assertThat(circulation(market, () -> false).bound())
                .isBetween(Matching.value(market, hurried.swaps()), hurried.bound());
    }

    @Property(tries = 50, seed = "6")
    void theLinesAndTheSwapsCarryTheSameFlow(@ForAll long seed) {
        Market market = RandomBarterMarkets.of(seed, 40, 50, Rules.PLAIN);

        Circulation flow = circulation(market, () -> false);

        double[] onLine = flow.flowByLine();
        MarketIndex index = CapacityLedger.of(market).index();

        assertThat(IntStream.range(0, onLine.length)
                        .filter(line -> !index.isGive(line))
                        .mapToDouble(
                                want -> onLine[want] * index.unitValue(want).doubleValue())
                        .sum())
                .isCloseTo(flow.bound().doubleValue(), withPercentage(1e-9));
        assertThat(Matching.value(market, flow.swaps())).isEqualByComparingTo(flow.bound());
        assertThat(flow.swaps().stream().map(swap -> swap.legs().size()).toList())
                .isSorted();
    }

    @Property(tries = 20, seed = "7")
    void amongEqualResultsMoreOwnersTrade(@ForAll long seed) {
        List<Offer> offers = new ArrayList<>();
        for (String id : List.of("a1", "a2", "a3", "b1", "c1")) {
            offers.add(item(id, "z1", "z2", "z3"));
        }
        for (String id : List.of("z1", "z2", "z3")) {
            offers.add(item(id, "a1", "a2", "a3", "b1", "c1"));
        }
        Collections.shuffle(offers, new Random(seed));

        Result result = Matching.match(new Market(List.of(), offers), NO_CAP.withSeed(seed));

        assertThat(result.value()).isEqualByComparingTo("6");
        assertThat(result.swaps().stream().flatMap(swap -> swap.legs().stream()).map(Leg::from))
                .contains("b1", "c1");
    }

    private static Circulation circulation(Market market, BooleanSupplier outOfTime) {
        return Circulation.of(CapacityLedger.of(market), 1, outOfTime);
    }

    private static Offer item(String id, String... wants) {
        return Offer.of(
                id,
                id.substring(0, 1),
                List.of(Give.of(id, BigInteger.ONE, BigDecimal.ONE)),
                Stream.of(wants).map(want -> Want.of(want, BigDecimal.ONE)).toList());
    }
}
