package dev.kula.protocol.offer;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigInteger;
import java.util.List;

/**
 * Recognises bundles: several assets that move together or not at all. An offer has no field for one. A side is a bundle
 * when its lines, each at its maximum, are together worth exactly the offer's {@code minWorth}. A swap that leaves out
 * any part then falls short of that, and {@link OfferLimitChecker} refuses it.
 */
public final class Bundles {
    private Bundles() {}

    /** The assets that the offer gives only together. Empty if it gives no bundle. */
    public static List<Amount> given(Offer offer) {
        return contents(offer.give(), offer.minWorth());
    }

    /** The assets that the offer accepts only together. Empty if it wants no bundle. */
    public static List<Amount> wanted(Offer offer) {
        return contents(offer.want(), offer.minWorth());
    }

    /** The lines of a bundle that is worth {@code worth} in all, which must be a multiple of {@link #worthStep}. */
    public static List<OfferLine> linesOf(List<Amount> contents, BigInteger worth) {
        BigInteger share = worth.divide(BigInteger.valueOf(contents.size()));
        return contents.stream()
                .map(part -> OfferLine.of(part.asset(), part.units(), share.divide(part.units()))
                        .withMin(part.units()))
                .toList();
    }

    /** The least worth that these amounts can share equally, with a whole worth for each base unit. */
    public static BigInteger worthStep(List<Amount> contents) {
        return contents.stream()
                .map(Amount::units)
                .reduce(BigInteger.ONE, (a, b) -> a.multiply(b).divide(a.gcd(b)))
                .multiply(BigInteger.valueOf(contents.size()));
    }

    /** The parts of one side of an offer, if that side is a bundle. */
    public static List<Amount> contents(List<OfferLine> side, BigInteger minWorth) {
        boolean isBundle = side.size() > 1
                && minWorth.signum() > 0
                && side.stream()
                        .allMatch(line -> line.asset() instanceof ChainAsset
                                && line.worth().signum() > 0)
                && side.stream()
                        .map(line -> line.max().multiply(line.worth()))
                        .reduce(BigInteger.ZERO, BigInteger::add)
                        .equals(minWorth);
        return isBundle
                ? side.stream()
                        .map(line -> new Amount((ChainAsset) line.asset(), line.max()))
                        .toList()
                : List.of();
    }
}
