package dev.kula.matching.items;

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
import dev.kula.matching.search.SearchResult;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SingleItemSearchTest {
    private static Offer list(String owner, String item, Want... wants) {
        return Offer.of(item, owner, List.of(Give.of(item, BigInteger.ONE, BigDecimal.ONE)), List.of(wants));
    }

    private static Want want(String item, int weight, long cost) {
        return new Want(item, BigInteger.ZERO, null, BigDecimal.ONE, BigDecimal.valueOf(weight), cost);
    }

    private static Want want(String item) {
        return want(item, 1, 0);
    }

    private static SearchResult search(Market market, int cap) {
        Result result = Matching.match(market, Options.DEFAULT.withMaxLegs(cap));
        SearchResult found = new SearchResult(result.swaps(), result.bound());
        assertThat(Matching.check(market, found.swaps(), cap)).isInstanceOf(Verdict.Valid.class);
        return found;
    }

    private static List<String> moved(SearchResult found) {
        return found.swaps().stream()
                .flatMap(swap -> swap.lockedLegs().stream())
                .map(Leg::asset)
                .toList();
    }

    /** Items and relays of a few owners, each wanting some of the items and of its own owner's relays. */
    private static Market randomLists(Random random, int size, double density) {
        String[] names = new String[size];
        Arrays.setAll(names, i -> (random.nextInt(4) == 0 ? "%" : "I") + i);
        int[] owners = random.ints(size, 0, size / 2).toArray();
        List<Offer> offers = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            int taker = i;
            offers.add(list(
                    "O" + owners[i],
                    names[i],
                    IntStream.range(0, size)
                            .filter(giver ->
                                    giver != taker && Asset.isRelay(names[giver]) == (owners[giver] == owners[taker]))
                            .filter(giver -> Asset.isRelay(names[giver]) || random.nextDouble() < density)
                            .mapToObj(giver -> want(names[giver], 1 + random.nextInt(3), 0))
                            .toArray(Want[]::new)));
        }
        return new Market(List.of(), offers);
    }

    /** The best packing of the offers in a set: its lowest stays home, or is in one of the rings through it. */
    private static int bruteForce(Market market, int cap, int open, Map<Integer, Integer> known) {
        if (open != 0 && !known.containsKey(open)) {
            int root = Integer.numberOfTrailingZeros(open);
            known.put(
                    open,
                    Math.max(
                            bruteForce(market, cap, open & (open - 1), known),
                            rings(market, cap, root, root, open & (open - 1), cap, known)));
        }
        return known.getOrDefault(open, 0);
    }

    private static int rings(
            Market market, int cap, int root, int taker, int open, int legsLeft, Map<Integer, Integer> known) {
        int best = -1000;
        for (Want want : market.offers().get(taker).wants()) {
            int giver = Integer.parseInt(want.asset().substring(1));
            boolean relay = Asset.isRelay(want.asset());
            int value = relay ? 0 : want.weight().intValue();
            int left = relay ? legsLeft : legsLeft - 1;
            if (left >= 0 && giver == root) {
                best = Math.max(best, value + bruteForce(market, cap, open, known));
            } else if (left >= 0 && (open >> giver & 1) == 1) {
                best = Math.max(best, value + rings(market, cap, root, giver, open & ~(1 << giver), left, known));
            }
        }
        return best;
    }

    @Test
    void smallMarketsReachTheOptimumOfBruteForceAndTheBoundNeverLiesBelowIt() {
        Random random = new Random(3);
        for (int trial = 0; trial < 120; trial++) {
            Market market = randomLists(random, 6 + random.nextInt(6), 0.3);
            int cap = 2 + random.nextInt(8);
            var optimum = BigDecimal.valueOf(
                    bruteForce(market, cap, (1 << market.offers().size()) - 1, new HashMap<>()));

            SearchResult found = search(market, cap);

            assertThat(Matching.value(market, found.swaps()))
                    .as("trial %d", trial)
                    .isEqualByComparingTo(optimum);
            assertThat(found.bound()).as("trial %d", trial).isGreaterThanOrEqualTo(optimum);
        }
    }

    @Test
    void aSeedGivesOneResult() {
        Market market = randomLists(new Random(5), 80, 0.04);

        assertThat(search(market, 5).swaps())
                .isNotEmpty()
                .isEqualTo(search(market, 5).swaps());
    }

    @Test
    void amongEqualTradesTheCheaperWantWinsAndThenTheHigherPriority() {
        Offer keen = list("D", "D", want("A"));
        Offer urgent = new Offer("D", "D", keen.gives(), keen.wants(), null, BigDecimal.ZERO, null, 5);
        List<Offer> offers = List.of(
                list("A", "A", want("B", 1, 9), want("C", 1, 2), want("D", 1, 2)),
                list("B", "B", want("A")),
                list("C", "C", want("A")),
                urgent);

        assertThat(moved(search(new Market(List.of(), offers), 3))).containsExactlyInAnyOrder("A", "D");
    }

    @Test
    void anOfferWhoseOwnerLacksItsItemStaysHome() {
        List<Offer> offers =
                List.of(list("A", "A", want("B"), want("C")), list("B", "B", want("A")), list("C", "C", want("A")));
        Map<Holding, BigInteger> holdings =
                Map.of(new Holding("A", "A"), BigInteger.ONE, new Holding("C", "C"), BigInteger.ONE);
        assertThat(moved(search(new Market(List.of(), offers, holdings), 3))).containsExactlyInAnyOrder("A", "C");
    }

    @Test
    void aLongRingIsCutWhereAShortcutClosesIt() {
        List<Offer> offers = IntStream.range(0, 40)
                .mapToObj(i -> i % 10 == 9
                        ? list("O" + i, "I" + i, want("I" + (i + 1) % 40), want("I" + (i - 9)))
                        : list("O" + i, "I" + i, want("I" + (i + 1))))
                .toList();
        List<Leg> whole = IntStream.range(0, 40)
                .mapToObj(i -> new Leg("I" + (39 - i), "I" + (78 - i) % 40, "I" + (39 - i), BigInteger.ONE))
                .toList();
        ItemMarket items = ItemMarket.of(
                        CapacityLedger.of(new Market(List.of(), offers)).index(), 10)
                .orElseThrow();

        assertThat(LongRingCutter.through(items, List.of(new Swap("I39", whole)))
                        .value())
                .isEqualTo(40);
    }
}
