package dev.kula.coordinator.market;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the book would do with one more offer. With no rings, the amounts are zero and the rest is null.
 *
 * @param give what the rings take, which is less than was asked if the book is too thin
 * @param receive what they pay
 * @param price the average price
 * @param offer the offer to sign. An offer has one price, so it asks for the rate of the worst ring
 * @param complete false if the search stopped at its limit on work, so that the book may hold more
 */
public record Quote(
        AssetAmount give,
        AssetAmount receive,
        @Nullable PriceView price,
        @Nullable Terms offer,
        List<RingView> rings,
        boolean complete) {

    /** The most that an offer gives, and the least that it wants for all of that. */
    public record Terms(AssetAmount give, AssetAmount want) {}
}
