package dev.kula.protocol.network;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Translates between people's symbols and whole tokens, and the protocol's ids and base units. */
public final class AssetCatalog {
    private static final Pattern MEMBER = Pattern.compile("(.+)#([0-9]{1,78})");

    private final List<AssetListing> listings;
    private final Map<String, AssetListing> byAsset = new HashMap<>();

    public AssetCatalog(List<AssetListing> listings) {
        this.listings = List.copyOf(listings);
        listings.forEach(listing -> byAsset.putIfAbsent(listing.asset(), listing));
    }

    /** An asset's listing. An unlisted asset gets its id as its symbol, no decimals and no price. */
    public AssetListing describe(ChainAsset asset) {
        AssetListing own = byAsset.get(asset.toString());
        if (own != null) {
            return own;
        }
        AssetListing collection = byAsset.get(asset.type());
        return collection != null
                ? collection.member(asset.tokenId())
                : AssetListing.of(asset.toString(), asset, 0, null);
    }

    /** The asset's own listing, or else its collection's. */
    public Optional<AssetListing> listingOf(ChainAsset asset) {
        return Optional.ofNullable(byAsset.getOrDefault(asset.toString(), byAsset.get(asset.type())));
    }

    /** Whether the asset's decimals are unknown, so that its amounts are read and shown in base units. */
    public boolean isInBaseUnits(ChainAsset asset) {
        return !asset.kind().hasTokenId() && listingOf(asset).isEmpty();
    }

    /**
     * Finds the asset that a symbol or a CAIP-19 id names. Case matters only where it tells symbols apart.
     *
     * @throws IllegalArgumentException with the candidates, if it names none or several
     */
    public ChainAsset resolve(String name) {
        if (name.startsWith("eip155:")) {
            return ChainAsset.parse(name);
        }
        List<AssetListing> found = named(name);
        Matcher member = MEMBER.matcher(name);
        if (found.isEmpty() && member.matches()) {
            var tokenId = new BigInteger(member.group(2));
            found = named(member.group(1)).stream()
                    .filter(AssetListing::isCollection)
                    .map(each -> each.member(tokenId))
                    .toList();
        }
        Require.that(
                !found.isEmpty(),
                "no asset is called \"" + name + "\"; use a CAIP-19 id or one of: "
                        + listings.stream()
                                .map(AssetListing::symbol)
                                .distinct()
                                .limit(20)
                                .collect(Collectors.joining(", ")));
        Require.that(
                found.size() == 1,
                "\"" + name + "\" is ambiguous; use one of these ids: "
                        + found.stream().map(AssetListing::asset).collect(Collectors.joining(", ")));
        AssetListing listing = found.getFirst();
        Require.that(!listing.isCollection(), name + " is a collection; name one token, such as " + name + "#1");
        return ChainAsset.parse(listing.asset());
    }

    private List<AssetListing> named(String symbol) {
        List<AssetListing> exact =
                listings.stream().filter(each -> each.symbol().equals(symbol)).toList();
        return exact.isEmpty()
                ? listings.stream()
                        .filter(each -> each.symbol().equalsIgnoreCase(symbol))
                        .toList()
                : exact;
    }

    public BigDecimal wholeTokens(Amount amount) {
        return new BigDecimal(amount.units(), describe(amount.asset()).decimals()).stripTrailingZeros();
    }

    /**
     * Formats an amount, such as {@code 1.5 ETH}. The symbol is untrusted text, so escape the result before showing it.
     */
    public String format(Amount amount) {
        return wholeTokens(amount).toPlainString() + " "
                + describe(amount.asset()).symbol();
    }
}
