package dev.kula.formats.network;

import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds what the owner's files mean by a name. Each method throws {@link IllegalArgumentException} with the cause. */
public final class AssetNameResolver {
    private final NetworkConfig network;
    private final AssetCatalog catalog;
    private final Set<String> symbols = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    public AssetNameResolver(NetworkConfig network) {
        this.network = network;
        this.catalog = network.catalog();
        network.assets().forEach(listing -> symbols.add(listing.symbol()));
    }

    public AssetCatalog catalog() {
        return catalog;
    }

    /** The asset of this name. It must be on one of the network's chains, with known decimals. */
    public ChainAsset asset(String name) {
        ChainAsset asset = catalog.resolve(name);
        Require.that(network.chain(asset.chain()).isPresent(), "the network has no chain " + asset.chain());
        Require.that(
                hasKnownDecimals(asset),
                asset + " is not listed, so its decimals are unknown; add it with --token-list");
        return asset;
    }

    /** As {@link #asset}, but empty if the network has nothing of that name. */
    public Optional<ChainAsset> find(String name) {
        if (name.startsWith("eip155:")) {
            return Optional.of(name)
                    .filter(id -> network.chains().stream().anyMatch(chain -> id.startsWith(chain.id() + "/")))
                    .map(ChainAsset::parse)
                    .filter(this::hasKnownDecimals);
        }
        return symbols.contains(name) || symbols.contains(name.replaceFirst("#[0-9]+$", ""))
                ? Optional.of(asset(name))
                : Optional.empty();
    }

    /** Token 0 of the collection that has this symbol or id, if there is one. */
    public Optional<ChainAsset> collection(String name) {
        List<String> ids = name.matches("eip155:[0-9]+/erc(721|1155):[^/]*")
                ? List.of(name)
                : network.assets().stream()
                        .filter(listing ->
                                listing.isCollection() && listing.symbol().equalsIgnoreCase(name))
                        .map(AssetListing::asset)
                        .toList();
        Require.that(
                ids.size() <= 1,
                DisplayText.quoted(name) + " is ambiguous; use one of these ids: " + String.join(", ", ids));
        return ids.stream()
                .findFirst()
                .map(id -> ChainAsset.parse(id + "/0"))
                .filter(token -> network.chain(token.chain()).isPresent());
    }

    /** An unlisted token would count in base units, and so be priced wrongly by many powers of ten. */
    private boolean hasKnownDecimals(ChainAsset asset) {
        return asset.kind().hasTokenId()
                || network.assets().stream().anyMatch(listing -> listing.asset().equals(asset.toString()));
    }
}
