package dev.kula.protocol.offer;

import dev.kula.protocol.Verdict;
import dev.kula.protocol.asset.Asset;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;

/** Checks one swap's fill against everything that its offer states about assets, amounts and rate. */
public final class OfferLimitChecker {
    private OfferLimitChecker() {}

    /** Checks {@code fill}, given that {@code earlier} is what swaps done or under way have taken. */
    public static Verdict check(Offer offer, OfferFill fill, OfferFill earlier) {
        OfferFill total = fill.plus(earlier);
        BigInteger paid = fill.worthGiven(offer);
        return side("give", offer.give(), fill.given(), total.given())
                .and(() -> side("want", offer.want(), fill.received(), total.received()))
                .and(fill.worthReceived(offer).compareTo(paid) >= 0, "the offer would receive less worth than it gives")
                .and(paid.compareTo(offer.minWorth()) >= 0, "the swap is below the offer's minWorth")
                .and(
                        offer.maxWorth().equals(OfferLine.UNLIMITED)
                                || total.worthGiven(offer).compareTo(offer.maxWorth()) <= 0,
                        "the swap would take the offer above its maxWorth");
    }

    private static Verdict side(
            String verb, List<OfferLine> lines, Map<Asset, BigInteger> moved, Map<Asset, BigInteger> total) {
        return Verdict.each(moved.entrySet(), move -> {
            Asset asset = move.getKey();
            return lines.stream()
                    .filter(line -> line.asset().equals(asset))
                    .findFirst()
                    .map(line -> Verdict.require(
                                    move.getValue().compareTo(line.min()) >= 0,
                                    "the amount of " + asset + " is below its min")
                            .and(
                                    total.getOrDefault(asset, BigInteger.ZERO).compareTo(line.max()) <= 0,
                                    "the swap would take " + asset + " above its max"))
                    .orElseGet(() -> new Verdict.Refused("the offer does not " + verb + " " + asset));
        });
    }
}
