package dev.kula.matching.explain;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Restates offers for a single ring, in which each gives by one line: every limit becomes a limit of that line. */
final class OpenOffers {
    private OpenOffers() {}

    /** The market with only the lines that can move more than a speck. An offer that lacks a side loses the other too. */
    static Market of(Market market, Predicate<Give> isSpeck) {
        List<Offer> offers = new ArrayList<>();
        for (Offer offer : market.offers()) {
            List<Give> gives = offer.gives().stream()
                    .map(give -> new Give(give.asset(), least(offer, give), funded(market, offer, give), give.worth()))
                    .filter(give -> isOpen(give) && !isSpeck.test(give))
                    .toList();
            List<Want> wants = offer.wants().stream().filter(OpenOffers::isOpen).toList();
            boolean open = !gives.isEmpty() && !wants.isEmpty();
            offers.add(withLines(offer, open ? gives : List.of(), open ? wants : List.of()));
        }
        return new Market(market.assets(), offers, market.holdings());
    }

    /** The same links with no rates and no limits, so that any ring is valid. */
    static Market linksOf(Market open) {
        List<Offer> offers = open.offers().stream()
                .map(offer -> withLines(
                        offer,
                        offer.gives().stream()
                                .map(give -> Give.of(give.asset(), BigInteger.ONE, BigDecimal.ONE))
                                .toList(),
                        offer.wants().stream()
                                .map(want -> Want.of(want.asset(), BigDecimal.ONE))
                                .toList()))
                .toList();
        return new Market(open.assets(), offers);
    }

    /** Whether the offer's own limits let it give and receive more. */
    static boolean hasRoom(Offer offer) {
        return offer.gives().stream().anyMatch(give -> most(offer, give).signum() > 0)
                && offer.wants().stream().anyMatch(OpenOffers::isOpen);
    }

    static boolean isFunded(Market market, Offer offer) {
        return offer.gives().stream()
                .anyMatch(give -> funded(market, offer, give).signum() > 0);
    }

    private static boolean isOpen(Line line) {
        BigInteger max = line.max();
        return max == null || max.signum() > 0;
    }

    private static Offer withLines(Offer offer, List<Give> gives, List<Want> wants) {
        return new Offer(offer.id(), offer.owner(), gives, wants, null, BigDecimal.ZERO, offer.counterparties(), 0);
    }

    private static BigInteger least(Offer offer, Give give) {
        if (offer.minWorth().signum() == 0) {
            return give.min();
        }
        return give.worth().signum() == 0
                ? give.max().add(BigInteger.ONE)
                : give.min().max(units(offer.minWorth(), give, RoundingMode.CEILING));
    }

    private static BigInteger most(Offer offer, Give give) {
        BigDecimal maxWorth = offer.maxWorth();
        return maxWorth == null || give.worth().signum() == 0
                ? give.max()
                : give.max().min(units(maxWorth, give, RoundingMode.FLOOR));
    }

    private static BigInteger funded(Market market, Offer offer, Give give) {
        Map<Holding, BigInteger> holdings = market.holdings();
        return holdings == null || Asset.isRelay(give.asset())
                ? most(offer, give)
                : most(offer, give)
                        .min(holdings.getOrDefault(new Holding(offer.owner(), give.asset()), BigInteger.ZERO));
    }

    private static BigInteger units(BigDecimal worth, Give give, RoundingMode rounding) {
        return worth.divide(give.worth(), 0, rounding).toBigInteger();
    }
}
