package dev.kula.matching;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

class MatchingPropertiesTest {
    private static final List<String> ASSETS = List.of("P", "Q", "R", "S", "T", "%U", "%V");

    @Property(tries = 300, seed = "1")
    @StatisticsReport(onFailureOnly = true)
    void anyRatesAndLimitsGiveAValidResultThatRepeats(@ForAll long seed, @ForAll Solver solver) {
        Random random = new Random(seed);
        Market market = market(random, true);
        Options options = Options.DEFAULT.withSolver(solver).withMaxLegs(random.nextBoolean() ? 0 : 3);

        Result result = Matching.match(market, options);

        assertThat(Matching.check(market, result.swaps(), options.maxLegs())).isEqualTo(new Verdict.Valid());
        assertThat(Matching.match(market, options)).isEqualTo(result);
        Statistics.collect(result.swaps().isEmpty());
        Statistics.coverage(trades -> trades.check(false).percentage(share -> share > 30));
    }

    @Property(tries = 600, seed = "2")
    void oneForOneLeavesNoRingWithinTheCap(
            @ForAll long seed, @ForAll Solver solver, @ForAll @IntRange(min = 2, max = 5) int cap) {
        Market market = market(new Random(seed), false);
        List<Offer> left = new ArrayList<>(market.offers());

        for (Swap swap : Matching.match(
                        market, Options.DEFAULT.withSolver(solver).withMaxLegs(cap))
                .swaps()) {
            swap.legs().forEach(leg -> left.remove(market.offer(leg.from())));
        }

        assertThat(left).noneMatch(root -> closes(List.of(root), 0, left, cap));
    }

    @Property(tries = 150, seed = "3")
    @StatisticsReport(onFailureOnly = true)
    void offersInUnrelatedAssetsChangeNothingInTheRest(
            @ForAll long seed, @ForAll boolean rates, @ForAll boolean otherRates) {
        Random random = new Random(seed);
        Market market = market(random, rates);
        Options options = Options.DEFAULT.withMaxLegs(List.of(0, 3, 8).get(random.nextInt(3)));
        Result alone = Matching.match(market, options);

        Result together = Matching.match(beside(market, market(random, otherRates), random), options);

        assertThat(together.swaps().stream().filter(swap -> market.hasOffer(swap.leader())))
                .containsExactlyElementsOf(alone.swaps());
        Statistics.collect(!alone.swaps().isEmpty()
                && together.swaps().size() > alone.swaps().size());
        Statistics.coverage(bothTrade -> bothTrade.check(true).percentage(share -> share > 30));
    }

    /** Scatters the other market's offers among the first one's, with the same owners but with assets of their own. */
    private static Market beside(Market market, Market other, Random random) {
        List<Asset> assets = new ArrayList<>(market.assets());
        other.assets().forEach(asset -> assets.add(new Asset(asset.name() + "'", asset.decimals(), asset.price())));
        List<Offer> offers = new ArrayList<>(market.offers());
        Map<Holding, BigInteger> holdings = market.holdings() == null ? null : new HashMap<>(market.holdings());
        for (Offer offer : other.offers()) {
            List<Give> gives = offer.gives().stream()
                    .map(give -> new Give(give.asset() + "'", give.min(), give.max(), give.worth()))
                    .toList();
            List<Want> wants = offer.wants().stream()
                    .map(want -> new Want(want.asset() + "'", want.min(), want.max(), want.worth(), ONE, 0))
                    .toList();
            offers.add(
                    random.nextInt(offers.size()),
                    new Offer(
                            offer.id() + "'",
                            offer.owner(),
                            gives,
                            wants,
                            offer.maxWorth(),
                            offer.minWorth(),
                            offer.counterparties(),
                            7));
            if (holdings != null) {
                gives.forEach(give -> holdings.put(new Holding(offer.owner(), give.asset()), give.max()));
            }
        }
        return new Market(assets, offers, holdings);
    }

    @Property(tries = 100, seed = "4")
    void theShortestTimeLimitStillFindsAnEasyRing(@ForAll long seed, @ForAll boolean rates, @ForAll boolean capped) {
        Random random = new Random(seed);
        BigInteger max = BigInteger.valueOf(random.nextBoolean() ? 1 : 1000);
        List<Offer> offers = new ArrayList<>();
        for (int id = 0; id < 40; id++) {
            Give give = Give.of("A" + id % 4, max, rates ? new BigDecimal("0.9") : ONE);
            offers.add(Offer.of(
                    "o" + id, "O" + id, List.of(give), List.of(Want.of("A" + (id + random.nextInt(1, 4)) % 4, ONE))));
        }
        Options options = Options.DEFAULT.withMaxLegs(capped ? 4 : 0).withTimeLimit(Duration.ofNanos(1));

        assertThat(Matching.match(new Market(List.of(), offers), options).swaps())
                .isNotEmpty();
    }

    /** Brute force: whether the path, which has so many legs, can be made a ring. */
    private static boolean closes(List<Offer> path, int legs, List<Offer> offers, int cap) {
        Offer giver = path.getLast();
        for (Give give : giver.gives()) {
            boolean relay = Asset.isRelay(give.asset());
            int longer = legs + (relay ? 0 : 1);
            for (Offer taker : offers) {
                boolean linked = taker.want(give.asset()) != null
                        && giver.owner().equals(taker.owner()) == relay
                        && (relay || (giver.dealsWith(taker.owner()) && taker.dealsWith(giver.owner())));
                if (linked && longer <= cap) {
                    List<Offer> next = new ArrayList<>(path);
                    next.add(taker);
                    if (path.contains(taker)
                            ? taker.equals(path.getFirst()) && longer > 0
                            : closes(next, longer, offers, cap)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private static Market market(Random random, boolean rates) {
        int bits = List.of(3, 20, 255).get(random.nextInt(3));
        Supplier<BigInteger> max = () -> rates ? new BigInteger(1 + random.nextInt(bits), random) : BigInteger.ONE;
        Supplier<BigInteger> min = () -> rates && random.nextInt(6) == 0 ? max.get() : BigInteger.ZERO;
        Supplier<BigDecimal> worth = () -> rates ? BigDecimal.valueOf(random.nextInt(12), random.nextInt(3)) : ONE;
        List<Offer> offers = new ArrayList<>();
        Map<Holding, BigInteger> holdings = new HashMap<>();
        for (int id = 0; id < 14; id++) {
            List<String> names = new ArrayList<>(ASSETS);
            Collections.shuffle(names, random);
            String owner = "O" + random.nextInt(4);
            List<Give> gives = names.subList(0, 1 + random.nextInt(2)).stream()
                    .map(name -> new Give(name, min.get(), max.get(), worth.get()))
                    .toList();
            List<Want> wants = names.subList(2, 3 + random.nextInt(2)).stream()
                    .map(name ->
                            new Want(name, min.get(), random.nextBoolean() ? null : max.get(), worth.get(), ONE, 0))
                    .toList();
            gives.forEach(give -> holdings.put(new Holding(owner, give.asset()), max.get()));
            BigDecimal maxWorth = rates && random.nextBoolean() ? null : new BigDecimal(max.get());
            BigDecimal minWorth = rates ? new BigDecimal(min.get()) : ZERO;
            Set<String> counterparties = random.nextInt(4) == 0 ? Set.of("O0", "O2") : null;
            offers.add(new Offer("o" + id, owner, gives, wants, maxWorth, minWorth, counterparties, random.nextInt(2)));
        }
        boolean priced = random.nextBoolean();
        List<Asset> assets = ASSETS.stream()
                .map(name -> new Asset(name, random.nextInt(4), priced ? worth.get() : null))
                .toList();
        return new Market(assets, offers, rates && random.nextBoolean() ? holdings : null);
    }
}
