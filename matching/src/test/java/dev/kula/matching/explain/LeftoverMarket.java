package dev.kula.matching.explain;

import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Swap;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The market that some swaps leave behind, worked out without the ledger that it is to check. */
final class LeftoverMarket {
    private record OfferLine(String offer, String asset) {}

    private final Map<OfferLine, BigInteger> moved = new HashMap<>();

    private LeftoverMarket() {}

    static Market of(Market market, List<Swap> swaps) {
        LeftoverMarket leftovers = new LeftoverMarket();
        Map<Holding, BigInteger> held = market.holdings();
        Map<Holding, BigInteger> holdings = held == null ? null : new LinkedHashMap<>(held);
        for (Swap swap : swaps) {
            for (Leg leg : swap.legs()) {
                leftovers.moved.merge(new OfferLine(leg.from(), leg.asset()), leg.amount(), BigInteger::add);
                leftovers.moved.merge(new OfferLine(leg.to(), leg.asset()), leg.amount(), BigInteger::add);
                if (holdings != null && !leg.isRelay()) {
                    holdings.merge(
                            new Holding(market.offer(leg.from()).owner(), leg.asset()),
                            leg.amount().negate(),
                            BigInteger::add);
                }
            }
        }
        return new Market(
                market.assets(), market.offers().stream().map(leftovers::rest).toList(), holdings);
    }

    private Offer rest(Offer offer) {
        BigDecimal maxWorth = offer.maxWorth();
        List<Give> gives = new ArrayList<>();
        for (Give give : offer.gives()) {
            BigInteger given = moved(offer, give);
            gives.add(new Give(give.asset(), give.min(), give.max().subtract(given), give.worth()));
            maxWorth = maxWorth == null ? null : maxWorth.subtract(give.worth().multiply(new BigDecimal(given)));
        }
        List<Want> wants = new ArrayList<>();
        for (Want want : offer.wants()) {
            BigInteger max = want.max();
            BigInteger left = max == null ? null : max.subtract(moved(offer, want));
            wants.add(new Want(want.asset(), want.min(), left, want.worth(), want.weight(), want.cost()));
        }
        return new Offer(
                offer.id(),
                offer.owner(),
                gives,
                wants,
                maxWorth,
                offer.minWorth(),
                offer.counterparties(),
                offer.priority());
    }

    private BigInteger moved(Offer offer, Line line) {
        return moved.getOrDefault(new OfferLine(offer.id(), line.asset()), BigInteger.ZERO);
    }
}
