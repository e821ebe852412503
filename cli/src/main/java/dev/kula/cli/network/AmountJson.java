package dev.kula.cli.network;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.QuotedPrice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds the JSON in which commands print an amount. */
public final class AmountJson {
    private AmountJson() {}

    /** The amount is in base units, as everywhere in the API; {@code tokens} is the same for people. */
    public static Map<String, @Nullable Object> amount(Amount amount, AssetCatalog catalog) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("asset", amount.asset());
        fields.put("symbol", catalog.describe(amount.asset()).symbol());
        fields.put("amount", amount.units());
        fields.put("tokens", catalog.wholeTokens(amount));
        return fields;
    }

    public static List<Map<String, @Nullable Object>> amounts(List<Amount> amounts, AssetCatalog catalog) {
        return amounts.stream().map(amount -> amount(amount, catalog)).toList();
    }

    /** {@code value} is in whole tokens of the quote for one whole token of the base. */
    public static Map<String, Object> price(QuotedPrice price) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("base", price.base());
        fields.put("quote", price.quote());
        fields.put("value", price.value());
        fields.put("text", price.toString());
        return fields;
    }
}
