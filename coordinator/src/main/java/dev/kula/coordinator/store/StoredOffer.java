package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.SignedOffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An accepted offer, with what it gave and received in swaps that have ended. */
public record StoredOffer(
        Bytes32 id,
        SignedOffer signed,
        OfferState state,
        OfferFill filled,
        @Nullable Instant placedAt) {

    /** An offer from before the coordinator kept their times. */
    public StoredOffer(Bytes32 id, SignedOffer signed, OfferState state, OfferFill filled) {
        this(id, signed, state, filled, null);
    }

    public Offer offer() {
        return signed.offer();
    }

    public StoredOffer closedAs(OfferState closed) {
        return new StoredOffer(id, signed, closed, filled, placedAt);
    }

    /** A swap that was under way when the offer closed may still fill it. */
    public StoredOffer plus(OfferFill fill) {
        OfferFill total = filled.plus(fill);
        return new StoredOffer(id, signed, total.exhausts(offer()) ? OfferState.FILLED : state, total, placedAt);
    }
}
