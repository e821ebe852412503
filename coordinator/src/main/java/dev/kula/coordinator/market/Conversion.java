package dev.kula.coordinator.market;

import dev.kula.coordinator.book.OwnerAssetKey;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigInteger;

/** One way to trade with an offer: pay it one asset that it wants, and get one that it gives, at its limit price. */
record Conversion(TradableOffer offer, OfferLine want, OfferLine give) {

    ChainAsset input() {
        return (ChainAsset) want.asset();
    }

    ChainAsset output() {
        return (ChainAsset) give.asset();
    }

    OwnerAssetKey holding() {
        return new OwnerAssetKey(offer.owner(), output());
    }

    /** The logarithm of the output for one unit of input. It only orders conversions; amounts are exact. */
    double logRate() {
        return Math.log(want.worth().doubleValue() / give.worth().doubleValue());
    }

    /**
     * The most output for at most this input, from an owner who holds {@code funds}. It is zero if that is too little
     * for a swap.
     */
    BigInteger outputFor(BigInteger input, BigInteger funds) {
        BigInteger accepted = input.min(offer.leftToReceive(want));
        BigInteger worth = accepted.multiply(want.worth());
        BigInteger worthLeft = offer.worthLeft();
        BigInteger output = (worthLeft == null ? worth : worth.min(worthLeft))
                .divide(give.worth())
                .min(offer.leftToGive(give))
                .min(funds);
        return accepted.compareTo(want.min()) >= 0 && output.compareTo(leastOutput()) >= 0 ? output : BigInteger.ZERO;
    }

    /** The least input that pays for this output. */
    BigInteger inputFor(BigInteger output) {
        return divideUp(output.multiply(give.worth()), want.worth()).max(want.min());
    }

    BigInteger leastOutput() {
        return divideUp(offer.leastWorth(), give.worth()).max(give.min()).max(BigInteger.ONE);
    }

    static BigInteger divideUp(BigInteger dividend, BigInteger divisor) {
        return dividend.add(divisor).subtract(BigInteger.ONE).divide(divisor);
    }
}
