package dev.kula.cli.network;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.network.AssetCatalog;
import java.util.LinkedHashMap;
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
}
