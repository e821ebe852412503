package dev.kula.agent.offers;

import dev.kula.protocol.Require;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLimitChecker;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Works out the terms that take another owner's offer at its limit price. Every rate comes from the signed offer. The
 * coordinator says only how much has filled, which can make the deal smaller but not dearer.
 */
public final class CounterOffer {
    /** Rounding a part of an offer to base units may raise its price by one part in this many. */
    private static final BigInteger ROUNDING_TOLERANCE = BigInteger.valueOf(10_000);

    private final Offer maker;
    private final OfferFill filled;
    private final AssetCatalog catalog;

    /** The taker's choice on one side: an asset, and how much of it, or null for as much as the offer allows. */
    public record Choice(ChainAsset asset, @Nullable BigInteger units) {}

    public CounterOffer(Offer maker, OfferFill filled, AssetCatalog catalog) {
        this.maker = maker;
        this.filled = filled;
        this.catalog = catalog;
    }

    /**
     * The taker's terms. It must choose on a side where the offer has alternatives.
     *
     * @throws IllegalArgumentException with the cause, if the offer cannot be taken in this way
     */
    public OfferTerms terms(Address taker, Instant now, @Nullable Choice pays, @Nullable Choice gets) {
        Require.that(!maker.owner().equals(taker), "it is this wallet's own offer");
        Require.that(maker.dealsWith(taker), "it deals only with other owners than " + taker);
        Require.that(now.isBefore(maker.expiry()), "it expired at " + maker.expiry());
        Require.that(!filled.exhausts(maker), "it has filled");
        List<Amount> givenBundle = Bundles.given(maker);
        List<Amount> wantedBundle = Bundles.wanted(maker);
        OfferLine gives = lineOf(maker.give(), givenBundle, gets, "--want");
        OfferLine wants = lineOf(maker.want(), wantedBundle, pays, "--give");
        // With an amount on both sides, the one received sets the size, and the one paid is a limit on the price.
        BigInteger mostPaid = unitsOf(pays);
        Deal deal = largestDeal(gives, wants, filled, unitsOf(gets), unitsOf(gets) == null ? mostPaid : null);
        Require.that(
                mostPaid == null || deal.received().signum() == 0 || deal.paid().compareTo(mostPaid) <= 0,
                "that costs " + catalog.format(amountOf(wants, deal.paid())) + ", which is more than --give allows");
        Require.that(deal.received().signum() > 0, "that is too little to buy one unit of what the offer gives");
        Require.that(
                unitsOf(gets) == null || deal.received().equals(unitsOf(gets)),
                "it has only " + catalog.format(amountOf(gives, deal.received())) + " left");
        Require.that(
                deal.isNoDearerThan(largestDeal(gives, wants, OfferFill.NONE, null, null)),
                "so small a part cannot be paid for exactly, and would cost more than the offer's price");

        List<Amount> paid = wantedBundle.isEmpty() ? List.of(amountOf(wants, deal.paid())) : wantedBundle;
        List<Amount> received = givenBundle.isEmpty() ? List.of(amountOf(gives, deal.received())) : givenBundle;
        requireAcceptable(received, paid);
        return OfferTerms.of(OfferTerms.Side.allOf(paid), OfferTerms.Side.allOf(received), Map.of(), byAsset(received));
    }

    /** Base units that the taker receives and pays. A bundle counts as one unit. */
    private record Deal(BigInteger received, BigInteger paid) {
        boolean isNoDearerThan(Deal other) {
            return paid.multiply(other.received)
                            .multiply(ROUNDING_TOLERANCE)
                            .compareTo(other.paid.multiply(received).multiply(ROUNDING_TOLERANCE.add(BigInteger.ONE)))
                    <= 0;
        }
    }

    private Deal largestDeal(
            OfferLine gives,
            OfferLine wants,
            OfferFill earlier,
            @Nullable BigInteger mostReceived,
            @Nullable BigInteger mostPaid) {
        BigInteger received = atMost(gives.max().subtract(earlier.givenOf(gives.asset())), mostReceived);
        BigInteger payable = atMost(wants.max().subtract(earlier.receivedOf(wants.asset())), mostPaid);
        if (gives.worth().signum() > 0) {
            received = received.min(payable.multiply(wants.worth()).divide(gives.worth()))
                    .min(maker.maxWorth().subtract(earlier.worthGiven(maker)).divide(gives.worth()));
        }
        BigInteger price = received.multiply(gives.worth())
                .add(wants.worth().subtract(BigInteger.ONE))
                .divide(wants.worth().max(BigInteger.ONE));
        return new Deal(received.max(BigInteger.ZERO), price.max(BigInteger.ONE));
    }

    /** The line that the taker chose. A bundle stands in as a line of one unit, under the asset of its first part. */
    private OfferLine lineOf(List<OfferLine> side, List<Amount> bundle, @Nullable Choice choice, String option) {
        if (!bundle.isEmpty()) {
            Require.that(choice == null, "it trades a bundle, all or nothing, so leave out " + option);
            return OfferLine.of(bundle.getFirst().asset(), BigInteger.ONE, maker.minWorth());
        }
        List<OfferLine> onChain =
                side.stream().filter(line -> line.asset() instanceof ChainAsset).toList();
        Require.that(!onChain.isEmpty(), "it trades only with its owner's other offers");
        List<OfferLine> chosen = onChain.stream()
                .filter(line -> choice == null || line.asset().equals(choice.asset()))
                .toList();
        Require.that(
                chosen.size() == 1,
                "choose with " + option + " among what it trades: "
                        + onChain.stream()
                                .limit(20)
                                .map(line -> catalog.describe((ChainAsset) line.asset())
                                        .symbol())
                                .collect(Collectors.joining(", ")));
        return chosen.getFirst();
    }

    /** Applies the checks of the maker's agent, so that the taker signs nothing that could never settle. */
    private void requireAcceptable(List<Amount> received, List<Amount> paid) {
        var fill = new OfferFill(Map.copyOf(byAsset(received)), Map.copyOf(byAsset(paid)));
        if (OfferLimitChecker.check(maker, fill, filled) instanceof Verdict.Refused(String reason)) {
            throw new IllegalArgumentException("its owner would decline that: " + reason);
        }
        long gas = GasBudget.Usage.least(maker).total();
        Require.that(
                fill.worthReceived(maker).compareTo(GasBudget.leastWorth(maker, gas)) >= 0,
                "its owner would decline so small a swap, as not worth its gas");
    }

    private static Map<ChainAsset, BigInteger> byAsset(List<Amount> amounts) {
        return amounts.stream().collect(Collectors.toMap(Amount::asset, Amount::units));
    }

    private static Amount amountOf(OfferLine line, BigInteger units) {
        return new Amount((ChainAsset) line.asset(), units);
    }

    private static @Nullable BigInteger unitsOf(@Nullable Choice choice) {
        return choice == null ? null : choice.units();
    }

    private static BigInteger atMost(BigInteger units, @Nullable BigInteger limit) {
        return limit == null ? units : units.min(limit);
    }
}
