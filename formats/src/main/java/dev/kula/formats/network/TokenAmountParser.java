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
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an amount typed at the command line: {@code 1.5 ETH}, or {@code ART#7} for one of a thing. */
public final class TokenAmountParser {
    private static final Pattern FORM = Pattern.compile(
            "(?U)([-+]?[0-9.,][0-9.,_'\u2019\\s]*?(?:[eE][-+]?[0-9]+)?)\\s+([^0-9\\s].*|[0-9]+\\p{L}.*)");
    private static final Pattern UNSPACED = Pattern.compile("([0-9.,]+)(\\p{L}.*)");

    private static final Pattern SPACED_PLUS = Pattern.compile("(?U)\\s\\+\\s");
    private static final Pattern UNSPACED_PLUS = Pattern.compile("(?<!^|[0-9][eE])\\+");

    private TokenAmountParser() {}

    public static Amount parse(String option, String typed, NetworkConfig network) {
        return BadInputException.checking(option + " " + DisplayText.quoted(typed), () -> parse(typed, network));
    }

    /** Reads one amount, or a bundle of several that are joined by +. */
    public static List<Amount> parseBundle(String option, String typed, NetworkConfig network) {
        if (SPACED_PLUS.matcher(typed).find()) {
            return parseParts(option, typed, SPACED_PLUS.split(typed, -1), network);
        }
        try {
            return List.of(parse(option, typed, network));
        } catch (BadInputException notOneAmount) {
            // A symbol or an exponent can hold a +, so one with no spaces joins amounts only if it can be nothing else.
            String[] parts = UNSPACED_PLUS.split(typed, -1);
            if (parts.length == 1) {
                throw notOneAmount;
            }
            return parseParts(option, typed, parts, network);
        }
    }

    private static List<Amount> parseParts(String option, String typed, String[] parts, NetworkConfig network) {
        if (Arrays.stream(parts).anyMatch(String::isBlank)) {
            throw new BadInputException(
                    option + " " + DisplayText.quoted(typed) + ": a + needs an amount on each side");
        }
        return Arrays.stream(parts).map(part -> parse(option, part, network)).toList();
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
