package dev.kula.coordinator.market;

import dev.kula.coordinator.book.OwnerAssetKey;
import java.math.BigInteger;

/** What owners can spend, less what they must keep for gas. */
interface OwnerFunds {
    /** The last balance known, or {@link OfferLine#UNLIMITED} if none is. It asks no node. */
    BigInteger estimate(OwnerAssetKey holding);

    /** A balance to show. It may ask a node, and is zero if none is known. */
    BigInteger confirm(OwnerAssetKey holding);
}
