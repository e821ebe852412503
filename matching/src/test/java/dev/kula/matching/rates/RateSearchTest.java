package dev.kula.matching.rates;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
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
import java.util.List;
import java.util.Objects;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import org.junit.jupiter.api.Test;

class RateSearchTest {
    private static final List<Asset> TOKENS = List.of(new Asset("X", 6, ONE), new Asset("Y", 6, ONE));

    @Property(tries = 100, seed = "1")
    @StatisticsReport(onFailureOnly = true)
    void noLimitBreaksAndTheBoundHolds(@ForAll long seed) {
        Random random = new Random(seed);
        Market market = RandomRateMarkets.wild(random);
        Options options =
                Options.DEFAULT.withMaxLegs(random.nextBoolean() ? 0 : 3).withMinValue(ZERO);

        SearchResult found = search(market, options);
        Result best = Matching.match(market, options);

        assertThat(Matching.check(market, found.swaps(), options.maxLegs())).isEqualTo(new Verdict.Valid());
        assertThat(found.bound())
                .isGreaterThanOrEqualTo(Matching.value(market, found.swaps()))
                .isGreaterThanOrEqualTo(best.value());
        assertThat(best.value())
                .isGreaterThanOrEqualTo(Matching.match(market, options.withSolver(Solver.CHAINING))
                        .value());
        Statistics.collect(found.swaps().isEmpty());
        Statistics.coverage(empty -> empty.check(false).percentage(share -> share > 50));
    }

    @Test
    void limitOrdersComeCloseToTheBoundWhateverTheirIds() {
        Result result = Matching.match(RandomRateMarkets.orders(1_200, "a"), Options.DEFAULT);
        Result renamed = Matching.match(RandomRateMarkets.orders(1_200, "other"), Options.DEFAULT);

        assertThat(result.value().doubleValue()
                        / Objects.requireNonNull(result.bound()).doubleValue())
                .isBetween(0.95, 1.0);
        assertThat(amounts(renamed.swaps())).isEqualTo(amounts(result.swaps()));
    }

    @Test
    void aRingClosesOnlyIfItsProductIsAtLeastOne() {
        Offer seller = order("a", "X", "Y", 1_000_000, "0.5", 0);

        assertThat(search(seller, order("b", "Y", "X", 1_000_000, "2", 0))).hasSize(1);
        assertThat(search(seller, order("b", "Y", "X", 1_000_000, "2.000000000000000000001", 0)))
                .isEmpty();
    }

    @Test
    void ofTwoEqualOffersTheHigherPriorityWinsWhereverItStands() {
        for (int senior = 0; senior < 2; senior++) {
            List<Swap> swaps = search(
                    order("0", "X", "Y", 1_000_000, "0.9", senior == 0 ? 1 : 0),
                    order("1", "X", "Y", 1_000_000, "0.9", senior == 1 ? 1 : 0),
                    order("partner", "Y", "X", 1_000_000, "0.9", 0));

            assertThat(swaps).flatMap(Swap::legs).map(Leg::from).containsExactlyInAnyOrder("partner", "" + senior);
        }
    }

    @Test
    void theDefaultFloorDropsOnlyDustOfPricedDivisibleAssets() {
        List<Asset> unpriced = List.of(new Asset("X", 6, ONE), new Asset("Y", 6, null));
        List<Asset> cheapNft = List.of(new Asset("X", 6, ONE), new Asset("Y", 0, new BigDecimal("0.000001")));
        for (String worth : List.of("1", "0.9")) {
            List<Offer> crumbs = List.of(order("a", "X", "Y", 5, worth, 0), order("b", "Y", "X", 5, worth, 0));

            assertThat(Matching.match(new Market(TOKENS, crumbs), Options.DEFAULT)
                            .swaps())
                    .isEmpty();
            assertThat(Matching.match(new Market(TOKENS, crumbs), Options.DEFAULT.withMinValue(ZERO))
                            .swaps())
                    .hasSize(1);
            assertThat(Matching.match(new Market(unpriced, crumbs), Options.DEFAULT)
                            .swaps())
                    .hasSize(1);
            assertThat(Matching.match(new Market(cheapNft, crumbs), Options.DEFAULT)
                            .swaps())
                    .hasSize(1);
            assertThat(Matching.match(new Market(unpriced, crumbs), Options.DEFAULT.withMinValue(ONE))
                            .swaps())
                    .isEmpty();
        }
    }

    private static Offer order(String id, String sold, String bought, long max, String worth, long priority) {
        List<Give> gives = List.of(Give.of(sold, BigInteger.valueOf(max), new BigDecimal(worth)));
        return new Offer(id, id, gives, List.of(Want.of(bought, ONE)), null, ZERO, null, priority);
    }

    private static List<Swap> search(Offer... offers) {
        return search(new Market(TOKENS, List.of(offers)), Options.DEFAULT).swaps();
    }

    private static SearchResult search(Market market, Options options) {
        return new PartitionedSearch(new RateSearch())
                .run(CapacityLedger.of(market), options, TimeBudget.of(null, System::nanoTime, progress -> {}));
    }

    private static List<BigInteger> amounts(List<Swap> swaps) {
        return swaps.stream()
                .flatMap(swap -> swap.legs().stream())
                .map(Leg::amount)
                .toList();
    }
}
