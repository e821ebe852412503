package dev.kula.protocol.network;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A symbol for an asset, or for a whole collection, whose tokens are then written {@code ART#7}.
 *
 * @param asset a CAIP-19 id; without a token id it names a collection
 * @param price the reference price of one whole token, by which matching compares swaps
 */
public record AssetListing(
        String symbol,
        String asset,
        int decimals,
        @JsonSetter(nulls = Nulls.SET) @Nullable BigDecimal price) {
    private static final Pattern COLLECTION = Pattern.compile(".*/erc(721|1155):[^/]*");

    public AssetListing {
        Require.that(!symbol.isBlank(), "a listing needs a symbol");
        Require.that(decimals >= 0 && decimals <= 77, "decimals lie between 0 and 77");
        asset = COLLECTION.matcher(asset).matches()
                ? ChainAsset.parse(asset + "/0").type()
                : ChainAsset.parse(asset).toString();
    }

    public static AssetListing of(String symbol, ChainAsset asset, int decimals, @Nullable BigDecimal price) {
        return new AssetListing(symbol, asset.toString(), decimals, price);
    }

    /** Lists every token of the collection that {@code member} belongs to. */
    public static AssetListing collection(String symbol, ChainAsset member, @Nullable BigDecimal price) {
        return new AssetListing(symbol, member.type(), 0, price);
    }

    public boolean isCollection() {
        return COLLECTION.matcher(asset).matches();
    }

    /** The listing of one token of this collection. */
    public AssetListing member(BigInteger tokenId) {
        return new AssetListing(symbol + "#" + tokenId, asset + "/" + tokenId, decimals, price);
    }
}
