package dev.kula.protocol.offer;

import dev.kula.protocol.crypto.Signature;

/** An offer with its owner's signature. */
public record SignedOffer(Offer offer, Signature signature) {
    public boolean isAuthentic() {
        return signature.isBy(offer.owner(), offer.id());
    }
}
