package dev.kula.chain.setup;

import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.network.AssetListing;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Which symbols may be listed together, so that nobody who types one gets another asset than the one meant. */
final class SymbolRules {
    /** Other alphabets have letters that look just like these. */
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,23}(#[0-9]{1,78})?");

    private SymbolRules() {}

    static boolean isPlain(String symbol) {
        return PLAIN.matcher(symbol).matches();
    }

    /** Whether a symbol is an asset's own, perhaps with a suffix as in {@code USDC.base}, {@code ETH2} or {@code ART#7}. */
    static boolean isBasedOn(String symbol, String own) {
        return symbol.matches(Pattern.quote(own) + "([0-9]+|[._#-].+)?");
    }

    /** Why an asset may not be listed beside the others, if it may not. */
    static Optional<String> objection(AssetListing listing, List<AssetListing> others) {
        String symbol = listing.symbol();
        if (!isPlain(symbol)) {
            return Optional.of("its symbol is not 1 to 24 ASCII letters, digits, dots and dashes");
        }
        int number = symbol.indexOf('#');
        if (number >= 0 && !listing.asset().endsWith("/" + symbol.substring(number + 1))) {
            return Optional.of(symbol + " reads as another token of a collection");
        }
        String shape = shapeOf(symbol);
        if (AssetLookup.sampleOf(listing).kind() != AssetKind.NATIVE
                && KnownChain.coins().map(SymbolRules::shapeOf).anyMatch(shape::equals)) {
            return Optional.of("it is a token, and " + symbol + " reads as a chain's own coin");
        }
        return others.stream()
                .filter(other -> !other.asset().equals(listing.asset())
                        && shapeOf(other.symbol()).equals(shape))
                .findFirst()
                .map(other -> symbol + " can be taken for " + other.symbol() + ", which is " + other.asset());
    }

    /** Symbols that are easily confused have one shape. */
    private static String shapeOf(String symbol) {
        return symbol.toUpperCase(Locale.ROOT)
                .replace('0', 'O')
                .replace('1', 'I')
                .replace('L', 'I')
                .replace("RN", "M")
                .replace("VV", "W");
    }
}
