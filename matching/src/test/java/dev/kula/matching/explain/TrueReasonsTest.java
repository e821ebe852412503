package dev.kula.matching.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Reason;
import dev.kula.matching.Solver;
import dev.kula.matching.Swap;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TrueReasonsTest {
    private static final List<String> OWNERS = List.of("A", "B", "C", "D");
    private static final List<String> ASSETS = List.of("W", "X", "Y", "Z", "%R");

    @Test
    void everyReasonAgreesWithBruteForce() {
        Map<String, Integer> seen = new TreeMap<>();
        for (int seed = 0; seed < 2500; seed++) {
            var random = new SplittableRandom(seed);
            Market market = market(random);
            int cap = List.of(0, 2, 3, 4).get(random.nextInt(4));
            Options options = Options.DEFAULT.withMaxLegs(cap).withSolver(Solver.CHAINING);
            List<Swap> swaps = Matching.match(market, options).swaps();
            Map<String, Reason> reasons = Matching.explain(market, swaps, options);
            for (Offer offer : market.offers()) {
                boolean traded = swaps.stream()
                        .flatMap(swap -> swap.legs().stream())
                        .anyMatch(leg -> leg.from().equals(offer.id()));
                Market judgedIn = traded ? LeftoverMarket.of(market, swaps) : market;
                Offer rest = judgedIn.offer(offer.id());
                Reason reason = reasons.get(offer.id());
                assertThat(reason == null)
                        .as("seed %d: %s is filled", seed, offer.id())
                        .isEqualTo(traded && !hasRoom(rest));
                if (reason != null) {
                    assertThat(holds(reason, judgedIn, rest, cap))
                            .as("seed %d: %s is %s", seed, offer.id(), reason)
                            .isTrue();
                    seen.merge(reason.code(), 1, Integer::sum);
                }
            }
        }
        assertThat(seen.getOrDefault("undecided", 0)).isLessThan(10);
        assertThat(seen)
                .containsKeys(
                        "nobody-gives",
                        "nobody-wants",
                        "no-ring",
                        "short",
                        "minimum-not-met",
                        "not-funded",
                        "passed-over",
                        "dust");
    }

    private static boolean holds(Reason reason, Market market, Offer offer, int cap) {
        var rings = new EveryRing(market, cap, offer);
        return switch (reason) {
            case Reason.NobodyGives() -> !hasPartner(market, offer, Offer::wants, Offer::gives);
            case Reason.NobodyWants() -> !hasPartner(market, offer, Offer::gives, Offer::wants);
            case Reason.NoRing() -> rings.bestProduct < 0;
            case Reason.ShortBy(BigDecimal percent) ->
                Math.abs(percent.doubleValue() / (100 - 100 * rings.bestProduct) - 1) < 0.011;
            case Reason.MinimumNotMet() -> !rings.valid && (rings.validButForMinimums || hasMinimum(offer));
            case Reason.NotFunded() -> hasRoom(offer) && !isOpen(market, offer);
            case Reason.PassedOver() -> rings.valid;
            case Reason.Dust() -> !hasRoom(offer) || (rings.bestProduct > 0.999 && !rings.validButForMinimums);
            case Reason.Undecided() -> true;
        };
    }

    private static boolean hasMinimum(Offer offer) {
        return offer.minWorth().signum() > 0
                || Stream.concat(offer.gives().stream(), offer.wants().stream())
                        .anyMatch(line -> line.min().signum() > 0);
    }

    private static boolean hasRoom(Offer offer) {
        return isOpen(new Market(List.of(), List.of(offer)), offer);
    }

    private static boolean isOpen(Market market, Offer offer) {
        return offer.gives().stream().anyMatch(line -> EveryRing.moves(market, offer, line))
                && offer.wants().stream().anyMatch(line -> EveryRing.moves(market, offer, line));
    }

    private static boolean hasPartner(
            Market market,
            Offer offer,
            Function<Offer, List<? extends Line>> near,
            Function<Offer, List<? extends Line>> far) {
        return near.apply(offer).stream()
                .filter(line -> EveryRing.moves(market, offer, line))
                .anyMatch(line -> market.offers().stream()
                        .filter(other -> isOpen(market, other)
                                && other.owner().equals(offer.owner()) == Asset.isRelay(line.asset()))
                        .anyMatch(other -> far.apply(other).stream()
                                .anyMatch(theirs -> theirs.asset().equals(line.asset())
                                        && EveryRing.moves(market, other, theirs))));
    }

    private static Market market(SplittableRandom random) {
        boolean choosy = random.nextBoolean();
        List<Offer> offers = IntStream.range(0, random.nextInt(3, 8))
                .mapToObj(number -> offer("o" + number, choosy, random))
                .toList();
        Map<Holding, BigInteger> holdings = new HashMap<>();
        OWNERS.forEach(owner -> ASSETS.forEach(asset -> holdings.put(new Holding(owner, asset), amount(random, 0, 6))));
        return new Market(List.of(), offers, random.nextInt(3) == 0 ? holdings : null);
    }

    private static Offer offer(String id, boolean choosy, SplittableRandom random) {
        List<String> assets = new ArrayList<>(ASSETS);
        Collections.shuffle(assets, random);
        List<Give> gives = assets.subList(0, random.nextInt(1, 3)).stream()
                .map(asset -> new Give(asset, minimum(random), amount(random, 1, 4), worth(random)))
                .toList();
        List<Want> wants = assets.subList(2, random.nextInt(3, 5)).stream()
                .map(asset -> new Want(
                        asset,
                        minimum(random),
                        random.nextInt(4) == 0 ? amount(random, 0, 4) : null,
                        worth(random),
                        BigDecimal.ONE,
                        0))
                .toList();
        return new Offer(
                id,
                OWNERS.get(random.nextInt(4)),
                gives,
                wants,
                random.nextInt(6) == 0 ? BigDecimal.valueOf(random.nextInt(9)) : null,
                BigDecimal.valueOf(random.nextInt(8) == 0 ? 5 : 0),
                choosy && random.nextInt(3) == 0 ? Set.copyOf(OWNERS.subList(random.nextInt(2), 3)) : null,
                0);
    }

    private static BigInteger minimum(SplittableRandom random) {
        return random.nextInt(6) == 0 ? amount(random, 2, 4) : BigInteger.ZERO;
    }

    private static BigInteger amount(SplittableRandom random, int from, int below) {
        return BigInteger.valueOf(random.nextInt(from, below));
    }

    private static BigDecimal worth(SplittableRandom random) {
        return BigDecimal.valueOf(random.nextBoolean() ? 2 : random.nextInt(1, 5));
    }
}
