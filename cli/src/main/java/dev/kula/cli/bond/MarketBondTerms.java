package dev.kula.cli.bond;

import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.BondRequirement;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** The bond that a market requires, in words and as JSON. */
final class MarketBondTerms {
    private MarketBondTerms() {}

    /** It quotes a symbol, so escape it. */
    static String sentence(BondRequirement required, AssetCatalog catalog) {
        String symbol = catalog.describe(required.asset()).symbol();
        return "The market asks a crossing seat for a bond in " + symbol + " of "
                + DisplayText.rounded(required.share().movePointRight(2))
                + "% of what the others send, which must outlast the swap by " + span(required.margin())
                + ". A leg with no price counts as " + DisplayText.rounded(required.unpricedLeg()) + " " + symbol + ".";
    }

    static Map<String, Object> document(BondRequirement required) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("asset", required.asset());
        fields.put("share", required.share());
        fields.put("unpricedLeg", required.unpricedLeg());
        fields.put("margin", required.margin().toSeconds());
        return fields;
    }

    private static String span(Duration time) {
        if (time.equals(Duration.ofDays(time.toDays()))) {
            return time.toDays() + "d";
        }
        return time.equals(Duration.ofHours(time.toHours())) ? time.toHours() + "h" : time.toSeconds() + "s";
    }
}
