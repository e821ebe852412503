package dev.kula.formats.network;

import dev.kula.formats.json.JsonFileParser;
import dev.kula.formats.json.LocatedJsonValue;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads symbols and decimals from a list in the Token Lists standard. Its other fields are left alone. */
public final class TokenListFile {
    /** Lists put these addresses for a chain's own coin, which is no ERC-20. */
    private static final Pattern NO_CONTRACT = Pattern.compile("(?i)0x(0{40}|e{40})");

    private final NetworkConfig network;
    private final List<AssetListing> listings;
    private final Set<String> networkSymbols = new HashSet<>();
    private final Map<String, AssetListing> byAsset = new HashMap<>();

    private TokenListFile(NetworkConfig network) {
        this.network = network;
        this.listings = new ArrayList<>(network.assets());
        listings.forEach(listing -> networkSymbols.add(appearanceOf(listing.symbol())));
        listings.forEach(listing -> byAsset.putIfAbsent(listing.asset(), listing));
    }

    /** Adds the list's tokens on the network's chains. The network file's own assets keep their symbols and prices. */
    public static NetworkConfig addTo(NetworkConfig network, Path path, List<String> warnings) {
        var list = new TokenListFile(network);
        LocatedJsonValue root = JsonFileParser.parse(TextFile.read(path, warnings), "tokens", list::add);
        root.required("tokens").items();
        return network.withAssets(list.listings);
    }

    private void add(LocatedJsonValue token) {
        var chain = new ChainId(token.required("chainId").wholeNumber(1, Long.MAX_VALUE));
        if (network.chain(chain).isEmpty()) {
            return;
        }
        String address = token.required("address").name();
        if (NO_CONTRACT.matcher(address).matches()) {
            return;
        }
        AssetListing listing = listing(token, chain + "/erc20:" + address);
        AssetListing known = byAsset.putIfAbsent(listing.asset(), listing);
        if (known == null) {
            listings.add(withoutNetworkSymbol(listing));
        } else if (known.decimals() != listing.decimals()) {
            String source = network.assets().contains(known) ? "the network file" : "an earlier entry";
            throw token.error("gives " + listing.asset() + " " + DisplayText.count(listing.decimals(), "decimal")
                    + ", but " + source + " gives it " + known.decimals() + "; correct the one that is wrong");
        }
    }

    /** Anyone can name a token ETH, so a token that takes one of the network file's symbols goes by its id instead. */
    private AssetListing withoutNetworkSymbol(AssetListing listing) {
        return networkSymbols.contains(appearanceOf(listing.symbol()))
                ? new AssetListing(listing.asset(), listing.asset(), listing.decimals(), null)
                : listing;
    }

    /** A symbol without case, spaces, invisible characters or a stop at the end. ART#7 counts as ART, which may be a collection. */
    private static String appearanceOf(String symbol) {
        return Normalizer.normalize(symbol, Normalizer.Form.NFKC)
                .toUpperCase(Locale.ROOT)
                .replaceAll("[\\s\\p{Cf}]", "")
                .replaceFirst("(#[0-9]+|[.,;:])$", "");
    }

    private static AssetListing listing(LocatedJsonValue token, String id) {
        String symbol = token.required("symbol").name();
        int decimals = (int) token.required("decimals").wholeNumber(0, 255);
        try {
            return AssetListing.of(symbol, ChainAsset.parse(id), decimals, null);
        } catch (IllegalArgumentException refusal) {
            throw token.error("cannot be listed: " + refusal.getMessage());
        }
    }
}
