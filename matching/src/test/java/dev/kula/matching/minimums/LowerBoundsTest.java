package dev.kula.matching.minimums;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.matching.Asset;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import dev.kula.matching.Swap;
import dev.kula.matching.index.CapacityLedger;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LowerBoundsTest {
    private static final OfferBuilder INVESTOR = investor("investor", 100, 100);

    @Test
    void anExactDemandIsFilledByTwoSellersInOneSwap() {
        Result result = match(8, INVESTOR, seller("sixty", 60), farSeller("forty", 40), bridge());

        assertThat(result.swaps()).hasSize(1);
        assertThat(result.swaps().getFirst().leader()).isEqualTo("investor");
        assertThat(legs(result))
                .containsExactlyInAnyOrder(
                        "investor 3 BTC sixty",
                        "sixty 60 ETH investor",
                        "investor 2 BTC bridge",
                        "bridge 40 XLM forty",
                        "forty 40 ETH investor");
    }

    @Test
    void oneUnitShortNothingTrades() {
        assertThat(legs(match(8, INVESTOR, seller("sixty", 60), farSeller("forty", 39), bridge())))
                .isEmpty();
    }

    @Test
    void theCapCountsALegThatCyclesShareOnce() {
        OfferBuilder[] offers = {INVESTOR, farSeller("sixty", 60), farSeller("forty", 40), bridge()};

        assertThat(legs(match(5, offers))).hasSize(5).contains("investor 5 BTC bridge");
        assertThat(legs(match(4, offers))).isEmpty();
    }

    @Test
    void aRingIsPreferredToASplit() {
        assertThat(legs(match(8, INVESTOR, seller("sixty", 60), seller("forty", 40), seller("whole", 100))))
                .containsExactly("investor 5 BTC whole", "whole 100 ETH investor");
    }

    @Test
    void sellersWithMinimumsOfTheirOwnAreChosenToAddUp() {
        OfferBuilder[] offers = Stream.concat(
                        Stream.of(OfferBuilder.offer("investor")
                                .gives("USD", 100, 1)
                                .wants("ETH", 100, 100, 1)),
                        Stream.of(90, 80, 55, 47, 31, 22)
                                .map(all -> OfferBuilder.offer("s" + all)
                                        .gives("ETH", all, all, 1)
                                        .wants("USD", 1)))
                .toArray(OfferBuilder[]::new);

        Result result = match(8, offers);

        assertThat(legs(result)).hasSize(6).contains("s47 47 ETH investor", "s31 31 ETH investor");
        assertThat(result.bound()).isGreaterThanOrEqualTo(result.value());
    }

    @Test
    void ofTwoInvestorsTheHigherPriorityIsServedAndThenTheLarger() {
        OfferBuilder first = seller("first", 60);
        OfferBuilder second = seller("second", 60);

        assertThat(legs(match(8, INVESTOR, investor("urgent", 80, 80).priority(1), first, second)))
                .allMatch(leg -> leg.contains("urgent"))
                .hasSize(4);
        assertThat(legs(match(8, investor("small", 80, 80), INVESTOR, first, second)))
                .allMatch(leg -> leg.contains("investor"))
                .hasSize(4);
    }

    @Test
    void everyMinimumIsMetBeforeAnySwapGrows() {
        Result result = match(
                8,
                investor("greedy", 100, 200),
                investor("modest", 80, 80),
                seller("first", 60),
                seller("second", 60),
                seller("third", 60));

        assertThat(result.swaps()).extracting(Swap::leader).containsExactly("greedy", "modest");
    }

    @Test
    void aSplitTakesInSellersBeyondItsMinimumAndIsRepeated() {
        OfferBuilder[] offers = Stream.concat(
                        Stream.of(investor("investor", 80, 1000)),
                        IntStream.range(0, 6).mapToObj(number -> seller("s" + number, 40)))
                .toArray(OfferBuilder[]::new);

        assertThat(match(6, offers).swaps())
                .extracting(swap -> swap.legs().size())
                .containsExactly(6, 6);
    }

    @Test
    void aMinimumIsPassedOverWhereMeetingItLosesValue() {
        OfferBuilder small = OfferBuilder.offer("small").gives("BTC", 1, 20).wants("ETH", 20, 20, 1);
        OfferBuilder whole = OfferBuilder.offer("seller")
                .gives("ETH", 100, 1)
                .wants("BTC", 20)
                .wants("ART", 100);
        OfferBuilder artist = OfferBuilder.offer("artist").gives("ART", 1, 100).wants("ETH", 1);

        assertThat(legs(match(8, small, whole, artist))).contains("seller 100 ETH artist");
    }

    @Test
    void anIndivisibleThingIsPaidForBySeveralPartners() {
        Result result = match(
                8,
                OfferBuilder.offer("artist").gives("ART", 1, 100).wants("USD", 1),
                OfferBuilder.offer("buyer").gives("ETH", 10, 10).wants("ART", 100),
                OfferBuilder.offer("bank").gives("USD", 70, 1).wants("ETH", 10),
                OfferBuilder.offer("shop").gives("USD", 30, 1).wants("ETH", 10));

        assertThat(legs(result)).hasSize(5).contains("artist 1 ART buyer", "shop 30 USD artist");
    }

    @Test
    void aMarketMakerMakesUpWhatPaymentInKindLacks() {
        OfferBuilder owner = OfferBuilder.offer("a").gives("HOUSE", 1, 30_000).wants("CAR", 400);
        OfferBuilder collector = OfferBuilder.offer("b")
                .gives("CAR", 100, 100, 390)
                .wants("GEM", 30_000)
                .wants("USD", 1);
        OfferBuilder jeweller = OfferBuilder.offer("c").gives("GEM", 1, 1).wants("HOUSE", 1);
        OfferBuilder maker = OfferBuilder.offer("maker").gives("USD", 20_000, 1).wants("CAR", 0, 40, 380);

        assertThat(legs(match(8, owner, collector, jeweller, maker))).hasSize(5).contains("b 75 CAR a");
        assertThat(legs(match(8, owner, collector, jeweller))).isEmpty();
    }

    @Test
    void aCycleAtALossIsCarriedByOneThatGains() {
        Result result = match(
                8,
                OfferBuilder.offer("investor").gives("USD", 1000, 1).wants("ETH", 100, 100, 10),
                OfferBuilder.offer("cheap").gives("ETH", 50, 9).wants("USD", 1),
                OfferBuilder.offer("dear").gives("ETH", 50, 11).wants("USD", 1));

        assertThat(legs(result)).contains("investor 450 USD cheap", "investor 550 USD dear");
    }

    @Test
    void withPricesEachPartyGetsTheValueItGives() {
        List<Asset> assets = List.of(new Asset("ETH", 0, new BigDecimal(1000)), new Asset("USD", 0, BigDecimal.ONE));

        assertThat(legs(Matching.match(new Market(assets, withSurplus(1300).offers()), Options.DEFAULT)))
                .contains("investor 60000 USD sixty", "investor 40000 USD forty");
    }

    @Test
    void withoutPricesEachPartyImprovesByTheSameRatio() {
        Result result = Matching.match(withSurplus(1089), Options.DEFAULT);

        // 1089 / 900 is 1.1 squared.
        assertThat(result.swaps().getFirst().legs())
                .filteredOn(leg -> leg.asset().equals("USD"))
                .extracting(leg -> Math.round(leg.amount().doubleValue() / 100))
                .containsExactlyInAnyOrder(594L, 396L);
    }

    @Test
    void relaysCountAsNoLegs() {
        Result result = match(
                4,
                INVESTOR,
                seller("sixty", 60),
                OfferBuilder.offer("forty.in").gives("%r", 40, 1).wants("BTC", 20),
                OfferBuilder.offer("forty.out").gives("ETH", 40, 1).wants("%r", 1));

        assertThat(legs(result)).hasSize(5).contains("forty.in 40 %r forty.out");
    }

    @Test
    void aMarketWithNoLowerBoundsIsNotSearchedForThem() {
        OfferBuilder item = OfferBuilder.offer("a").gives("X", 1, 1).wants("Y", 1);

        assertThat(LowerBoundSearch.appliesTo(CapacityLedger.of(OfferBuilder.market(item, seller("b", 60)))
                        .index()))
                .isFalse();
        assertThat(LowerBoundSearch.appliesTo(CapacityLedger.of(
                                OfferBuilder.market(item, seller("b", 60).minWorth(5)))
                        .index()))
                .isTrue();
    }

    private static Market withSurplus(long limit) {
        return OfferBuilder.market(
                OfferBuilder.offer("investor").gives("USD", 1_000_000, 1).wants("ETH", 100, 100, limit),
                OfferBuilder.offer("sixty").gives("ETH", 60, 900).wants("USD", 1),
                OfferBuilder.offer("forty").gives("ETH", 40, 900).wants("USD", 1));
    }

    private static OfferBuilder investor(String id, long least, long most) {
        return OfferBuilder.offer(id).gives("BTC", most / 20, 20).wants("ETH", least, most, 1);
    }

    private static OfferBuilder seller(String id, long ether) {
        return OfferBuilder.offer(id).gives("ETH", ether, 1).wants("BTC", 20);
    }

    private static OfferBuilder farSeller(String id, long ether) {
        return OfferBuilder.offer(id).gives("ETH", ether, 1).wants("XLM", 1);
    }

    private static OfferBuilder bridge() {
        return OfferBuilder.offer("bridge").gives("XLM", 10_000, 1).wants("BTC", 20);
    }

    private static Result match(int maxLegs, OfferBuilder... offers) {
        return Matching.match(OfferBuilder.market(offers), Options.DEFAULT.withMaxLegs(maxLegs));
    }

    private static List<String> legs(Result result) {
        return result.swaps().stream()
                .flatMap(swap -> swap.legs().stream())
                .map(leg -> "%s %s %s %s".formatted(leg.from(), leg.amount(), leg.asset(), leg.to()))
                .toList();
    }
}
