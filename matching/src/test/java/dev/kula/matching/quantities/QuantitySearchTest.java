package dev.kula.matching.quantities;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.matching.Give;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Solver;
import dev.kula.matching.Swap;
import dev.kula.matching.Verdict;
import dev.kula.matching.Want;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.partition.PartitionedSearch;
import dev.kula.matching.search.SearchResult;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import org.junit.jupiter.api.Test;

class QuantitySearchTest {
    @Property(tries = 100, seed = "1")
    @StatisticsReport(onFailureOnly = true)
    void tinyMarketsComeOutOptimal(@ForAll long seed, @ForAll @IntRange(min = 2, max = 5) int cap) {
        Random random = new Random(seed);
        Market market = RandomQuantityMarkets.market(random, 7, 4, () -> BigInteger.valueOf(1 + random.nextInt(3)));
        BigDecimal optimum = CappedBruteForce.optimum(market, cap);

        SearchResult found = search(market, Options.DEFAULT.withMaxLegs(cap));

        assertThat(Matching.value(market, found.swaps())).isEqualByComparingTo(optimum);
        assertThat(found.bound()).isGreaterThanOrEqualTo(optimum);
        Statistics.collect(optimum.signum() > 0);
        Statistics.coverage(trades -> trades.check(true).percentage(share -> share > 50));
    }

    @Property(tries = 25, seed = "2")
    void amountsOfAnySizeBeatChainingAndRepeat(@ForAll long seed, @ForAll @IntRange(min = 2, max = 8) int cap) {
        Random random = new Random(seed);
        int bits = List.of(6, 70, 255).get(random.nextInt(3));
        Market market = RandomQuantityMarkets.market(
                random, 30, 8, () -> new BigInteger(bits - random.nextInt(bits / 2), random));
        Options options = Options.DEFAULT.withMaxLegs(cap);

        SearchResult found = search(market, options);

        assertThat(Matching.value(market, found.swaps()))
                .isGreaterThanOrEqualTo(Matching.match(market, options.withSolver(Solver.CHAINING))
                        .value());
        assertThat(search(market, options)).isEqualTo(found);
    }

    @Test
    void aLongRingEjectsAShortOneToTheLastBaseUnit() {
        BigInteger amount = BigInteger.TWO.pow(200).add(BigInteger.valueOf(12345));
        Market market = market(
                offer("a", "W", amount, 0, "X", "Z"),
                offer("b", "X", amount, 0, "W"),
                offer("c", "Y", amount, 0, "X"),
                offer("d", "Z", amount, 0, "Y"));

        for (int cap = 2; cap <= 8; cap++) {
            int legs = cap < 4 ? 2 : 4;
            assertThat(search(market, Options.DEFAULT.withMaxLegs(cap)).swaps())
                    .singleElement()
                    .satisfies(swap -> assertThat(swap.legs())
                            .hasSize(legs)
                            .allMatch(leg -> leg.amount().equals(amount)));
        }
    }

    @Test
    void thePapersThreePortfoliosTradeUnderEveryCapThatAdmitsTheirRing() {
        Market market = market(
                offer("a", "X", BigInteger.TEN, 0, "Z"),
                offer("b", "Z", BigInteger.TEN, 0, "Y"),
                offer("c", "Y", BigInteger.valueOf(7), 0, "X"));

        for (int cap = 2; cap <= 8; cap++) {
            List<Swap> swaps = search(market, Options.DEFAULT.withMaxLegs(cap)).swaps();

            assertThat(Matching.value(market, swaps)).isEqualByComparingTo(cap < 3 ? "0" : "21");
        }
    }

    @Test
    void theHigherPriorityIsServedFirst() {
        for (int favoured = 0; favoured < 3; favoured++) {
            List<Offer> offers = new ArrayList<>(List.of(offer("seller", "X", BigInteger.TEN, 0, "Y")));
            for (int buyer = 0; buyer < 3; buyer++) {
                offers.add(offer("buyer" + buyer, "Y", BigInteger.TEN, buyer == favoured ? 5 : 0, "X"));
            }

            List<Swap> swaps =
                    search(new Market(List.of(), offers), Options.DEFAULT).swaps();

            assertThat(swaps)
                    .flatMap(Swap::legs)
                    .map(Leg::from)
                    .containsExactlyInAnyOrder("seller", "buyer" + favoured);
        }
    }

    @Test
    void aTimedSearchReportsRisingValuesBelowItsBound() {
        Random random = new Random(3);
        Market market = RandomQuantityMarkets.market(random, 60, 20, () -> BigInteger.valueOf(1 + random.nextInt(99)));
        Options options = Options.DEFAULT.withMaxLegs(3).withTimeLimit(Duration.ofSeconds(1));
        List<Double> values = new ArrayList<>();

        SearchResult found = new QuantitySearch()
                .run(
                        CapacityLedger.of(market),
                        options,
                        TimeBudget.of(options.timeLimit(), System::nanoTime, progress -> values.add(progress.value())));

        assertThat(Matching.check(market, found.swaps(), 3)).isEqualTo(new Verdict.Valid());
        assertThat(values).isNotEmpty().isSorted();
        assertThat(found.bound()).isGreaterThanOrEqualTo(BigDecimal.valueOf(values.getLast()));
    }

    private static SearchResult search(Market market, Options options) {
        SearchResult found = new PartitionedSearch(new QuantitySearch())
                .run(CapacityLedger.of(market), options, TimeBudget.of(null, System::nanoTime, progress -> {}));
        assertThat(Matching.check(market, found.swaps(), options.maxLegs())).isEqualTo(new Verdict.Valid());
        return found;
    }

    private static Market market(Offer... offers) {
        return new Market(List.of(), List.of(offers));
    }

    private static Offer offer(String id, String gives, BigInteger max, long priority, String... wants) {
        List<Want> wanted =
                Stream.of(wants).map(asset -> Want.of(asset, BigDecimal.ONE)).toList();
        return new Offer(
                id, id, List.of(Give.of(gives, max, BigDecimal.ONE)), wanted, null, BigDecimal.ZERO, null, priority);
    }
}
