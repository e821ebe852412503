package dev.kula.coordinator.market;

import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * An open offer that a round could match now.
 *
 * @param taken what swaps that have ended or are under way have taken from it
 * @param leastWorth the least worth that it gives in one swap, by its own terms and by its gas budget
 */
record TradableOffer(StoredOffer stored, OfferFill taken, BigInteger leastWorth) {

    static TradableOffer of(StoredOffer stored, OfferFill reserved) {
        Offer offer = stored.offer();
        BigInteger dust =
                GasBudget.leastWorth(offer, GasBudget.Usage.least(offer).total());
        OfferFill taken = reserved.equals(OfferFill.NONE)
                ? stored.filled()
                : stored.filled().plus(reserved);
        return new TradableOffer(stored, taken, offer.minWorth().max(dust));
    }

    Bytes32 id() {
        return stored.id();
    }

    Offer terms() {
        return stored.offer();
    }

    Address owner() {
        return terms().owner();
    }

    TradableOffer plus(OfferFill fill) {
        return new TradableOffer(stored, taken.plus(fill), leastWorth);
    }

    BigInteger leftToGive(OfferLine line) {
        return line.max().subtract(taken.givenOf(line.asset()));
    }

    BigInteger leftToReceive(OfferLine line) {
        return line.max().subtract(taken.receivedOf(line.asset()));
    }

    /** The worth that it may still give, or null if only its lines limit it. */
    @Nullable
    BigInteger worthLeft() {
        return terms().maxWorth().equals(OfferLine.UNLIMITED)
                ? null
                : terms().maxWorth().subtract(taken.worthGiven(terms()));
    }
}
