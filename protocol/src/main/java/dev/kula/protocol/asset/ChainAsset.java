package dev.kula.protocol.asset;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.kula.protocol.MemoizingCache;
import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An asset that a lock can hold. The contract and token id are zero where the kind has none. */
public record ChainAsset(ChainId chain, AssetKind kind, Address contract, BigInteger tokenId) implements Asset {
    private static final Pattern FORM = Pattern.compile(
            "(eip155:[0-9]+)/(?:slip44:[0-9]{1,10}|(erc20|erc721|erc1155):(0x[0-9a-fA-F]{40})(?:/([0-9]{1,78}))?)");

    /** A book names a few assets many times, so caching saves both memory and parsing. */
    private static final MemoizingCache<String, ChainAsset> PARSED = new MemoizingCache<>(ChainAsset::parseAfresh);

    public ChainAsset {
        Require.uint256(tokenId, "a token id");
        Require.that(
                (kind == AssetKind.NATIVE) == contract.equals(Address.ZERO), "a token needs its contract's address");
        Require.that(kind.hasTokenId() || tokenId.signum() == 0, "only ERC-721 and ERC-1155 have token ids");
    }

    public static ChainAsset nativeOf(ChainId chain) {
        return new ChainAsset(chain, AssetKind.NATIVE, Address.ZERO, BigInteger.ZERO);
    }

    public static ChainAsset erc20(ChainId chain, Address contract) {
        return new ChainAsset(chain, AssetKind.ERC20, contract, BigInteger.ZERO);
    }

    /** A chain has one coin, so any SLIP-44 number names it. It is always written, and so signed, as {@code slip44:60}. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static ChainAsset parse(String id) {
        return PARSED.get(id);
    }

    private static ChainAsset parseAfresh(String id) {
        Matcher form = FORM.matcher(id);
        Require.that(
                form.matches(),
                "an asset is written like eip155:1/slip44:60, eip155:1/erc20:0x... or eip155:1/erc721:0x.../7");
        ChainId chain = ChainId.parse(form.group(1));
        if (form.group(2) == null) {
            return nativeOf(chain);
        }
        AssetKind kind = AssetKind.valueOf(form.group(2).toUpperCase(Locale.ROOT));
        String tokenId = form.group(4);
        Require.that(
                kind.hasTokenId() == (tokenId != null), "ERC-721 and ERC-1155 assets, and no others, end in /TOKEN_ID");
        return new ChainAsset(
                chain, kind, Address.parse(form.group(3)), tokenId == null ? BigInteger.ZERO : new BigInteger(tokenId));
    }

    public ChainAsset withTokenId(BigInteger id) {
        return new ChainAsset(chain, kind, contract, id);
    }

    /** The id without its token id: a whole collection, or the asset itself where there is none. */
    public String type() {
        return kind == AssetKind.NATIVE
                ? chain + "/slip44:60"
                : chain + "/" + kind.name().toLowerCase(Locale.ROOT) + ":" + contract;
    }

    @JsonValue
    @Override
    public String toString() {
        return kind.hasTokenId() ? type() + "/" + tokenId : type();
    }
}
