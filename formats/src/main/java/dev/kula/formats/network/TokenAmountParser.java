package dev.kula.formats.network;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DecimalParser;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an amount typed at the command line: {@code 1.5 ETH}, or {@code ART#7} for one of a thing. */
public final class TokenAmountParser {
    private static final Pattern FORM = Pattern.compile(
            "(?U)([-+]?[0-9.,][0-9.,_'\u2019\\s]*?(?:[eE][-+]?[0-9]+)?)\\s+([^0-9\\s].*|[0-9]+\\p{L}.*)");
    private static final Pattern UNSPACED = Pattern.compile("([0-9.,]+)(\\p{L}.*)");

    private TokenAmountParser() {}

    public static Amount parse(String option, String typed, NetworkConfig network) {
        return BadInputException.checking(option + " " + DisplayText.quoted(typed), () -> parse(typed, network));
    }

    /** Throws {@link IllegalArgumentException} with the cause. */
    public static Amount parse(String typed, NetworkConfig network) {
        AssetCatalog catalog = network.catalog();
        String text = typed.replaceAll("(?U)^\\s+|\\s+$", "");
        Matcher parts = FORM.matcher(text).matches() ? FORM.matcher(text) : UNSPACED.matcher(text);
        boolean counted = parts.matches();
        ChainAsset asset = catalog.resolve(counted ? parts.group(2) : text);
        AssetListing listing = catalog.describe(asset);
        Require.that(network.chain(asset.chain()).isPresent(), "the network has no chain " + asset.chain());
        Require.that(
                counted || asset.kind() == AssetKind.ERC721, "say how much, as in \"1.5 " + listing.symbol() + "\"");
        BigDecimal units = (counted ? DecimalParser.parse(parts.group(1)) : BigDecimal.ONE)
                .movePointRight(listing.decimals())
                .stripTrailingZeros();
        Require.that(
                units.scale() <= 0,
                catalog.listingOf(asset).isEmpty()
                        ? "the network file does not list this asset, so write its amount in base units"
                        : listing.symbol() + " has " + listing.decimals() + " decimals");
        Require.positive(units.toBigIntegerExact(), "the amount");
        Require.that(
                asset.kind() != AssetKind.ERC721 || units.compareTo(BigDecimal.ONE) == 0,
                "there is only one " + listing.symbol());
        return new Amount(asset, units.toBigIntegerExact());
    }
}
