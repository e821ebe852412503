package dev.kula.matching.strategy;

import static java.math.BigDecimal.ONE;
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
import dev.kula.matching.Want;
import dev.kula.matching.index.CapacityLedger;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BarterFirstSearchTest {
    private static final int ITEMS = 60;
    private static final Options OPTIONS = Options.DEFAULT.withMaxLegs(5);

    @Test
    void eachKindOfMarketIsToldApart() {
        List<Offer> barter = List.of(offer("a", "X", 5, ONE, "Y"), offer("b", "Y", 5, ONE, "X"));
        List<Offer> rates = List.of(offer("a", "X", 5, new BigDecimal("0.9"), "Y"), offer("b", "Y", 5, ONE, "X"));

        assertThat(kindOf(new Market(List.of(), wantLists()))).isEqualTo(MarketKind.SINGLE_ITEMS);
        assertThat(kindOf(new Market(List.of(), barter))).isEqualTo(MarketKind.QUANTITIES);
        assertThat(kindOf(new Market(List.of(), rates))).isEqualTo(MarketKind.RATES);
        assertThat(kindOf(withCashBuyers("0.001"))).isEqualTo(MarketKind.MOSTLY_BARTER);
    }

    @Test
    void twoOffersOfOneItemAreNoSingleItems() {
        List<Offer> offers =
                List.of(offer("a", "X", 1, ONE, "Y"), offer("a2", "X", 1, ONE, "Y"), offer("b", "Y", 1, ONE, "X"));

        assertThat(kindOf(new Market(
                        List.of(),
                        offers,
                        Map.of(new Holding("a", "X"), BigInteger.TWO, new Holding("b", "Y"), BigInteger.ONE))))
                .isEqualTo(MarketKind.SINGLE_ITEMS);
        assertThat(kindOf(new Market(
                        List.of(),
                        offers,
                        Map.of(new Holding("a", "X"), BigInteger.ONE, new Holding("b", "Y"), BigInteger.ONE))))
                .isEqualTo(MarketKind.QUANTITIES);
    }

    @Test
    void aFewCashBuyersCostTheWantListsNoTrade() {
        Result barter = Matching.match(new Market(List.of(), wantLists()), OPTIONS);

        Result mixed = Matching.match(withCashBuyers("0.001"), OPTIONS);

        assertThat(barter.value()).isGreaterThan(BigDecimal.valueOf(ITEMS / 2));
        assertThat(legsOf(mixed).filter(leg -> !leg.asset().equals("CASH")))
                .hasSizeGreaterThanOrEqualTo(barter.value().intValueExact());
        assertThat(mixed.bound()).isGreaterThanOrEqualTo(mixed.value());
    }

    @Test
    void salesThatAreWorthMoreThanBarterGoFirst() {
        Result mixed = Matching.match(withCashBuyers("10"), OPTIONS);

        assertThat(legsOf(mixed).filter(leg -> leg.asset().equals("CASH"))).hasSize(5);
        assertThat(legsOf(mixed)).hasSizeGreaterThan(ITEMS / 2);
    }

    private static Stream<Leg> legsOf(Result result) {
        return result.swaps().stream().flatMap(swap -> swap.legs().stream());
    }

    private static MarketKind kindOf(Market market) {
        return MarketKind.of(CapacityLedger.of(market), true);
    }

    private static List<Offer> wantLists() {
        Random random = new Random(1);
        return IntStream.range(0, ITEMS)
                .mapToObj(item -> offer(
                        "I" + item,
                        "I" + item,
                        1,
                        ONE,
                        random.ints(1, ITEMS)
                                .distinct()
                                .limit(3)
                                .mapToObj(ahead -> "I" + (item + ahead) % ITEMS)
                                .toArray(String[]::new)))
                .toList();
    }

    /** The first five items are also for sale at 20, to buyers who would pay 25. */
    private static Market withCashBuyers(String cashPrice) {
        List<Offer> offers = new ArrayList<>(wantLists());
        for (int item = 0; item < 5; item++) {
            Offer seller = offers.get(item);
            List<Want> wants = new ArrayList<>(seller.wants());
            wants.add(Want.of("CASH", new BigDecimal("0.05")));
            offers.set(item, Offer.of(seller.id(), seller.owner(), seller.gives(), wants));
            offers.add(offer("buyer" + item, "CASH", 25, new BigDecimal("0.04"), "I" + item));
        }
        return new Market(List.of(new Asset("CASH", 0, new BigDecimal(cashPrice))), offers);
    }

    /** Each offer has an owner of its own, except that a2 belongs to a. */
    private static Offer offer(String id, String gives, long max, BigDecimal worth, String... wants) {
        return Offer.of(
                id,
                id.equals("a2") ? "a" : id,
                List.of(Give.of(gives, BigInteger.valueOf(max), worth)),
                Stream.of(wants).map(want -> Want.of(want, ONE)).toList());
    }
}
