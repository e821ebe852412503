package dev.kula.cli.book;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.QuotedPrice;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Words the coordinator's answers about the book. Symbols, decimals and prices come from the user's own network file.
 * The results hold symbols, so escape them.
 */
record MarketText(AssetCatalog catalog) {
    private static final int DIGITS_SHOWN = 8;
    private static final Pattern PLAIN_SYMBOL = Pattern.compile("[A-Za-z][A-Za-z0-9._#-]*");

    static Amount amountOf(JsonNode amount) {
        return amountOf(amount.path("asset"), amount.path("amount"));
    }

    static Amount amountOf(JsonNode asset, JsonNode units) {
        return new Amount(Json.read(asset, ChainAsset.class), Json.read(units, BigInteger.class));
    }

    static String shortIdOf(JsonNode item) {
        return Json.read(item.path("offer"), Bytes32.class).brief();
    }

    String symbol(ChainAsset asset) {
        return catalog.describe(asset).symbol();
    }

    /** An amount for reading, such as "4,500 USDC" or "ART#1". A long fraction is rounded. */
    String amount(Amount amount) {
        if (isOneItem(amount)) {
            return symbol(amount.asset());
        }
        BigDecimal exact = catalog.wholeTokens(amount);
        BigDecimal rounded = exact.round(new MathContext(Math.max(DIGITS_SHOWN, exact.precision() - exact.scale())));
        return QuotedPrice.withThousandsSeparators(rounded.stripTrailingZeros())
                + (catalog.isInBaseUnits(amount.asset()) ? " base units of " : " ")
                + symbol(amount.asset());
    }

    String bundle(JsonNode amounts) {
        return amounts.valueStream().map(each -> amount(amountOf(each))).collect(Collectors.joining(" + "));
    }

    String price(Amount given, Amount received) {
        return QuotedPrice.of(given, received, catalog).toString();
    }

    /** The assets of a ring in turn, each with the offer that passes it on. */
    String route(JsonNode ring) {
        return symbol(amountOf(ring.path("give")).asset())
                + ring.path("steps")
                        .valueStream()
                        .map(step -> " -> " + symbol(amountOf(step).asset()) + " (" + shortIdOf(step) + ")")
                        .collect(Collectors.joining());
    }

    String tradeCommand(Amount give, Amount want) {
        return "kula trade --give " + argument(give) + " --want " + argument(want);
    }

    /** An exact amount to paste into a shell. A symbol that a shell could act on, or that is ambiguous, gives way to the id. */
    String argument(Amount amount) {
        String name = symbol(amount.asset());
        boolean usable = PLAIN_SYMBOL.matcher(name).matches() && names(name, amount.asset());
        return "\"" + (isOneItem(amount) ? "" : catalog.wholeTokens(amount).toPlainString() + " ")
                + (usable ? name : amount.asset()) + "\"";
    }

    private boolean names(String symbol, ChainAsset asset) {
        try {
            return catalog.resolve(symbol).equals(asset);
        } catch (IllegalArgumentException ambiguous) {
            return false;
        }
    }

    private static boolean isOneItem(Amount amount) {
        return amount.asset().kind() == AssetKind.ERC721 && amount.units().equals(BigInteger.ONE);
    }

    /** A time in the local zone, or a dash if the answer has none. */
    static String time(JsonNode seconds) {
        return seconds.isMissingNode()
                ? "-"
                : DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT)
                        .format(Json.read(seconds, Instant.class).atZone(ZoneId.systemDefault()));
    }
}
