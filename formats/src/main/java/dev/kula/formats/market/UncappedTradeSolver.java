package dev.kula.formats.market;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Solves want lists as TradeMaximizer does: with loops of any length, and at the least total cost. */
final class UncappedTradeSolver {
    /** No name in a wants file holds a #. */
    private static final String HOME = "#home";

    private UncappedTradeSolver() {}

    /**
     * The legs of a best result, those of dummies included.
     *
     * @param nontradeCost what an item costs if it stays home, or null to trade as many items as possible
     */
    static List<Leg> solve(List<Offer> offers, @Nullable Long nontradeCost) {
        List<Offer> all = nontradeCost == null ? offers : withStayingHome(offers, nontradeCost);
        return Matching.match(new Market(List.of(), all), Options.DEFAULT.withMaxLegs(Options.NO_CAP)).swaps().stream()
                .flatMap(swap -> swap.legs().stream())
                .filter(leg -> !leg.from().startsWith(HOME) && !leg.to().startsWith(HOME))
                .toList();
    }

    static long trades(List<Leg> legs) {
        return legs.stream().filter(leg -> !leg.isRelay()).count();
    }

    /** A copy of the offer with only some of its wants. */
    static Offer keepWants(Offer offer, Predicate<Want> kept) {
        return withWants(offer, offer.wants().stream().filter(kept).toList());
    }

    /**
     * Matching takes the most value first and the lowest cost second. Here each item gets a stand-in partner, and a swap
     * with it has the value of a trade and costs NONTRADE-COST. Every item then trades, so cost alone decides.
     */
    private static List<Offer> withStayingHome(List<Offer> offers, long nontradeCost) {
        List<Offer> all = new ArrayList<>();
        for (Offer offer : offers) {
            List<Want> wants = new ArrayList<>();
            // A swap with the stand-in has two legs of weight 1, so a real leg weighs 2.
            offer.wants().forEach(want -> wants.add(want(want.asset(), BigDecimal.TWO, want.cost())));
            if (!Asset.isRelay(offer.id())) {
                String home = HOME + offer.id();
                wants.add(want(home, BigDecimal.ONE, nontradeCost));
                all.add(Offer.of(
                        home,
                        HOME,
                        List.of(Give.of(home, BigInteger.ONE, BigDecimal.ONE)),
                        List.of(want(offer.id(), BigDecimal.ONE, 0))));
            }
            all.add(withWants(offer, wants));
        }
        return all;
    }

    private static Want want(String item, BigDecimal weight, long cost) {
        return new Want(item, BigInteger.ZERO, BigInteger.ONE, BigDecimal.ONE, weight, cost);
    }

    private static Offer withWants(Offer offer, List<Want> wants) {
        return new Offer(offer.id(), offer.owner(), offer.gives(), wants, offer.maxWorth(), offer.minWorth(), null, 0);
    }
}
