package dev.kula.protocol.offer;

import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.crypto.Signer;

/** An owner's signed statement that an offer is withdrawn. The offer's id binds it to one market. */
public record OfferCancellation(Bytes32 offer, Signature signature) {
    private static final Bytes32 TYPE_HASH = Bytes32.keccak256("Cancellation(bytes32 offer)");

    public static OfferCancellation of(Bytes32 offer, Signer owner) {
        return new OfferCancellation(offer, owner.sign(digest(offer)));
    }

    public boolean isBy(Address owner) {
        return signature.isBy(owner, digest(offer));
    }

    private static Bytes32 digest(Bytes32 offer) {
        return AbiEncoder.struct(TYPE_HASH).add(offer).digest();
    }
}
