package dev.kula.coordinator.market;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The offers that can trade now, with their prices.
 *
 * @param pairs those with the most offers first
 * @param bundles the offers that trade several assets at once, newest first
 * @param complete false if pairs or bundles were left out
 */
public record BookListing(List<Pair> pairs, List<Bundle> bundles, boolean complete) {

    /**
     * The offers between two assets, best first.
     *
     * @param asks those that sell the base
     * @param bids those that buy it
     * @param complete false if a side has more offers
     */
    public record Pair(ChainAsset base, ChainAsset quote, List<Row> asks, List<Row> bids, boolean complete) {}

    /**
     * What one offer can still trade in a pair.
     *
     * @param price whole tokens of the quote for one of the base
     * @param amount base units of the base
     * @param total base units of the quote, for all of that
     * @param least the least of the base in one swap
     */
    public record Row(
            Bytes32 offer,
            Address owner,
            BigDecimal price,
            BigInteger amount,
            BigInteger total,
            BigInteger least,
            @Nullable Instant placedAt,
            Instant expiry) {}

    /** An offer that gives all of {@code give} for all of {@code want}, or nothing. */
    public record Bundle(
            Bytes32 offer,
            Address owner,
            List<AssetAmount> give,
            List<AssetAmount> want,
            @Nullable Instant placedAt,
            Instant expiry) {}
}
