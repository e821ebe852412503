package dev.kula.matching.minimums;

import static java.math.BigInteger.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import dev.kula.matching.Swap;
import dev.kula.matching.Verdict;
import dev.kula.matching.Want;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.search.TimeBudget;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LowerBoundsPropertiesTest {
    private static final List<String> ASSETS = List.of("P", "Q", "R", "S", "%T");

    @Property(tries = 150, seed = "1")
    void aPlantedSplitIsFoundUnderACapThatJustFits(@ForAll long seed) {
        PlantedSplits planted = new PlantedSplits(seed, 0);

        Result result = Matching.match(planted.market(), Options.DEFAULT.withMaxLegs(planted.legs));

        assertThat(result.swaps()).extracting(swap -> swap.legs().size()).containsExactly(planted.legs);
    }

    @Property(tries = 30, seed = "2")
    void oneLegOrOneBaseUnitShortNothingTrades(@ForAll long seed) {
        PlantedSplits planted = new PlantedSplits(seed, 0);

        assertThat(Matching.match(planted.market(), Options.DEFAULT.withMaxLegs(planted.legs - 1))
                        .swaps())
                .isEmpty();
        assertThat(Matching.match(new PlantedSplits(seed, 1).market(), Options.DEFAULT.withMaxLegs(Options.NO_CAP))
                        .swaps())
                .isEmpty();
    }

    @Test
    void tangledMarketsKeepEveryRuleWhateverTheirOffersAreCalled() {
        int splits = 0;
        for (int seed = 0; seed < 30; seed++) {
            Options options = Options.DEFAULT.withMaxLegs(4 + seed % 5);
            Market market = tangled(new Random(seed), "a");
            List<Swap> swaps = meet(market, options);

            assertThat(Matching.check(market, swaps, options.maxLegs())).isEqualTo(new Verdict.Valid());
            assertThat(meet(tangled(new Random(seed), "other"), options).toString())
                    .isEqualTo(swaps.toString().replace("=a", "=other"));
            splits += (int) swaps.stream()
                    .filter(swap ->
                            swap.legs().stream().map(Leg::from).distinct().count()
                                    < swap.legs().size())
                    .count();
        }
        assertThat(splits).isGreaterThan(4);
    }

    private static List<Swap> meet(Market market, Options options) {
        return LowerBoundSearch.run(
                        CapacityLedger.of(market),
                        options.withMinValue(BigDecimal.ZERO),
                        TimeBudget.of(null, System::nanoTime, progress -> {}))
                .swaps();
    }

    private static Market tangled(Random random, String prefix) {
        int bits = List.of(0, 20, 248).get(random.nextInt(3));
        Function<Integer, BigInteger> below = bound ->
                BigInteger.valueOf(random.nextInt(bound)).shiftLeft(bits).add(new BigInteger(bits, random));
        List<Offer> offers = new ArrayList<>();
        Map<Holding, BigInteger> holdings = new HashMap<>();
        for (int id = 0; id < 14; id++) {
            List<String> names = new ArrayList<>(ASSETS);
            Collections.shuffle(names, random);
            String owner = prefix + random.nextInt(5);
            BigInteger min = random.nextInt(3) == 0 ? below.apply(100) : ZERO;
            int kind = random.nextInt(3);
            List<Give> gives = names.subList(0, 1 + random.nextInt(2)).stream()
                    .map(name -> new Give(name, kind == 0 ? min : ZERO, min.add(below.apply(27)), worth(random)))
                    .toList();
            List<Want> wants = names.subList(2, 3 + random.nextInt(2)).stream()
                    .map(name -> new Want(name, kind == 1 ? min : ZERO, null, worth(random), BigDecimal.ONE, 0))
                    .toList();
            gives.forEach(give -> holdings.merge(new Holding(owner, give.asset()), give.max(), BigInteger::max));
            offers.add(new Offer(
                    prefix + id,
                    owner,
                    gives,
                    wants,
                    random.nextInt(4) == 0 ? new BigDecimal(below.apply(127)) : null,
                    new BigDecimal(kind == 2 ? min : ZERO),
                    random.nextInt(6) == 0 ? Set.of(prefix + 0, prefix + 1, prefix + 2) : null,
                    random.nextInt(2)));
        }
        BigDecimal price = random.nextBoolean() ? BigDecimal.ONE : null;
        return new Market(ASSETS.stream().map(name -> new Asset(name, 0, price)).toList(), offers, holdings);
    }

    private static BigDecimal worth(Random random) {
        return random.nextInt(40) == 0 ? BigDecimal.ZERO : BigDecimal.valueOf(90 + random.nextInt(20), 2);
    }
}
