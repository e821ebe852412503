package dev.kula.chain.setup;

import dev.kula.chain.ChainException;
import dev.kula.chain.evm.NodeProbe;
import dev.kula.chain.evm.TokenMetadata;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes the listing of an asset from what its chain says of it. Bad input throws {@link IllegalArgumentException}. */
public final class AssetLookup {
    static final int COIN_DECIMALS = 18;

    private final NetworkConfig network;

    public AssetLookup(NetworkConfig network) {
        this.network = network;
    }

    /**
     * Looks an asset up, and checks that it can be listed beside the network's others.
     *
     * @param id a CAIP-19 id, or a contract's address, which is looked for on every chain
     * @param symbol null for the asset's own
     */
    public AssetListing find(String id, @Nullable String symbol, @Nullable BigDecimal price, List<String> warnings) {
        Require.that(price == null || price.signum() > 0, "a price must be more than 0");
        String asset = id.startsWith("0x") ? locate(Address.parse(id)) : id;
        Require.that(
                asset.startsWith("eip155:"), "give a contract's address, or a CAIP-19 id such as eip155:1/erc20:0x...");
        ChainAsset sample = sampleOf(new AssetListing("?", asset, 0, null));
        ChainConfig chain = network.chain(sample.chain())
                .orElseThrow(() -> new IllegalArgumentException("the market has no chain " + sample.chain()));
        TokenMetadata own = describe(nodeOf(chain), sample);
        Optional<AssetListing> before = network.assets().stream()
                .filter(listed -> listed.asset().equals(new AssetListing("?", asset, 0, null).asset()))
                .findFirst();
        String name = symbol != null ? symbol : before.map(AssetListing::symbol).orElse(symbolFor(asset, own));
        Require.that(!name.isBlank(), asset + " has no symbol of its own; give it one with --symbol");
        var listing = new AssetListing(
                name,
                asset,
                own.decimals(),
                price != null ? price : before.map(AssetListing::price).orElse(null));
        SymbolRules.objection(listing, network.assets()).ifPresent(why -> {
            throw new IllegalArgumentException(why + "; choose another with --symbol"
                    + (SymbolRules.isPlain(name)
                            ? ", such as " + name + "." + sample.chain().number()
                            : ""));
        });
        if (isMisnamed(listing, own)) {
            warnings.add("it calls itself " + own.symbol() + ", and kula join will list it as that, not as " + name);
        }
        return listing;
    }

    private String locate(Address contract) {
        List<String> found = network.chains().stream()
                .flatMap(chain -> TokenMetadata.read(nodeOf(chain), contract).stream()
                        .map(token -> new ChainAsset(chain.id(), token.kind(), contract, BigInteger.ZERO).type()))
                .toList();
        Require.that(!found.isEmpty(), "no chain of this market has an ERC-20, ERC-721 or ERC-1155 at " + contract);
        Require.that(found.size() == 1, "several chains have a token there; give one of " + String.join(", ", found));
        return found.getFirst();
    }

    /** The first of a chain's nodes that answers. */
    private static NodeProbe nodeOf(ChainConfig chain) {
        List<String> failures = new ArrayList<>();
        for (URI address : chain.rpc()) {
            try {
                var node = new NodeProbe(address);
                if (node.chain().equals(chain.id())) {
                    return node;
                }
                failures.add("the node at " + node + " serves " + node.chain());
            } catch (ChainException e) {
                failures.add(String.valueOf(e.getMessage()));
            }
        }
        throw new ChainException("cannot read " + chain.id() + ": " + String.join("; ", failures));
    }

    /** What the chain says of an asset, which must be of the kind that its id states. */
    static TokenMetadata describe(NodeProbe node, ChainAsset asset) {
        if (asset.kind() == AssetKind.NATIVE) {
            return new TokenMetadata(AssetKind.NATIVE, coinOf(asset.chain()), COIN_DECIMALS);
        }
        TokenMetadata token = TokenMetadata.read(node, asset.contract())
                .orElseThrow(() -> new IllegalArgumentException(
                        asset.chain() + " has no ERC-721, ERC-1155 or ERC-20 with decimals at " + asset.contract()));
        Require.that(
                token.kind() == asset.kind(),
                "the contract at " + asset.contract() + " on " + asset.chain() + " is an " + token.kind() + ", not an "
                        + asset.kind());
        return token;
    }

    /** A chain that Kula does not know may call its coin anything. */
    private static String coinOf(ChainId chain) {
        return KnownChain.of(chain).map(KnownChain::coin).orElse("");
    }

    static boolean isMisnamed(AssetListing listing, TokenMetadata own) {
        return SymbolRules.isPlain(own.symbol()) && !SymbolRules.isBasedOn(listing.symbol(), own.symbol());
    }

    /** One token of a collection is named by its number, as it would be if the collection were listed. */
    static String symbolFor(String asset, TokenMetadata own) {
        boolean isOneToken = own.kind().hasTokenId() && asset.matches(".*/[0-9]+");
        return own.symbol()
                + (isOneToken && !own.symbol().isEmpty()
                        ? "#" + ChainAsset.parse(asset).tokenId()
                        : "");
    }

    /** The listed asset, or token 0 of a listed collection. */
    static ChainAsset sampleOf(AssetListing listing) {
        return ChainAsset.parse(listing.asset() + (listing.isCollection() ? "/0" : ""));
    }
}
