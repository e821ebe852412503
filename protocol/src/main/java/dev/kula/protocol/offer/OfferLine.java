package dev.kula.protocol.offer;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.MemoizingCache;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * One asset that an offer gives or wants.
 *
 * @param min in any one swap the line moves nothing, or at least this many base units
 * @param max the most base units over the offer's life, or {@link #UNLIMITED}
 * @param worth what one base unit is worth to the owner, in a unit that the offer's lines share
 * @param weight how much the owner favours this want over its others; 1 on a line that is given
 */
public record OfferLine(
        Asset asset,
        BigInteger min,

        @JsonInclude(value = JsonInclude.Include.CUSTOM, valueFilter = IsUnlimited.class)
        BigInteger max,

        BigInteger worth,
        BigInteger weight) {
    /** The largest 256-bit number means no limit, as it does in an ERC-20 allowance. */
    public static final BigInteger UNLIMITED = BigInteger.ONE.shiftLeft(256).subtract(BigInteger.ONE);

    static final String TYPE = "Line(string asset,uint256 min,uint256 max,uint256 worth,uint256 weight)";
    private static final Bytes32 TYPE_HASH = Bytes32.keccak256(TYPE);
    private static final MemoizingCache<Asset, Bytes32> ASSET_HASHES =
            new MemoizingCache<>(asset -> Bytes32.keccak256(asset.toString()));

    public OfferLine {
        Require.uint256(min, "min");
        Require.positive(max, "max");
        Require.uint256(worth, "worth");
        Require.uint256(weight, "weight");
        Require.that(min.compareTo(max) <= 0, "min must not be above max");
    }

    public static OfferLine of(Asset asset, BigInteger max, BigInteger worth) {
        return new OfferLine(asset, BigInteger.ZERO, max, worth, BigInteger.ONE);
    }

    @JsonCreator
    static OfferLine read(
            @JsonProperty("asset") Asset asset,
            @JsonProperty("min") BigInteger min,
            @JsonProperty("max") @JsonSetter(nulls = Nulls.SET) @Nullable BigInteger max,
            @JsonProperty("worth") BigInteger worth,
            @JsonProperty("weight") BigInteger weight) {
        return new OfferLine(asset, min, max == null ? UNLIMITED : max, worth, weight);
    }

    public OfferLine withMin(BigInteger least) {
        return new OfferLine(asset, least, max, worth, weight);
    }

    Bytes32 structHash() {
        return AbiEncoder.struct(TYPE_HASH)
                .add(ASSET_HASHES.get(asset))
                .add(min)
                .add(max)
                .add(worth)
                .add(weight)
                .hash();
    }

    /** Omits an unlimited maximum, which has 78 digits, from JSON, so that the longest offer fits in a request. */
    static final class IsUnlimited {
        @Override
        public boolean equals(@Nullable Object value) {
            return UNLIMITED.equals(value);
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }
}
