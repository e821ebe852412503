package dev.kula.formats.market;

import dev.kula.formats.json.JsonFileParser;
import dev.kula.formats.json.LocatedJsonValue;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.FileLimits;
import dev.kula.formats.text.TextFile;
import dev.kula.matching.Asset;
import dev.kula.matching.Holding;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** Reads a market file. It is strict, because a misspelt limit that passed in silence would cost someone money. */
final class JsonMarketReader {
    private static final List<String> FIELDS = List.of("version", "assets", "holdings", "offers");
    private static final long VERSION = 1;

    private final TextFile file;
    private final List<String> warnings;
    private final List<Offer> offers = new ArrayList<>();
    private final Map<String, String> ownerNames = new HashMap<>();
    private final Map<String, Integer> lineById = new HashMap<>();
    private final Map<String, Integer> offersByOwner = new LinkedHashMap<>();

    JsonMarketReader(TextFile file, List<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    MarketFile read() {
        // Offers are read on a second pass, since the assets that they name may come after them.
        LocatedJsonValue root = JsonFileParser.parse(file, "offers", null).withFields(FIELDS);
        root.optional("version").ifPresent(JsonMarketReader::checkVersion);
        root.required("offers").items();
        JsonAssetReader assets = new JsonAssetReader(root);
        JsonFileParser.parse(file, "offers", row -> add(JsonOfferReader.read(row, assets, ownerNames), row));
        Map<Holding, BigInteger> holdings =
                root.optional("holdings").map(table -> holdings(table, assets)).orElse(null);
        warnOfUnknownCounterparties();
        Market market = new Market(assets.all(), offers, holdings);
        return new MarketFile(market, MarketFile.Format.JSON, assets.placements(), warnings);
    }

    private static void checkVersion(LocatedJsonValue version) {
        if (version.wholeNumber(1, Long.MAX_VALUE) != VERSION) {
            throw version.error("is newer than " + VERSION + ", which this Kula reads; update Kula");
        }
    }

    private void add(Offer offer, LocatedJsonValue row) {
        Integer earlier = lineById.put(offer.id(), row.line());
        if (earlier != null) {
            throw row.error("has the id " + DisplayText.quoted(offer.id()) + " of the offer on line " + earlier
                    + "; give each offer its own");
        }
        if (offersByOwner.merge(offer.owner(), 1, Integer::sum) > FileLimits.OFFERS_AN_OWNER) {
            throw row.error("is over the limit of " + FileLimits.OFFERS_AN_OWNER + " offers an owner");
        }
        offers.add(offer);
    }

    private Map<Holding, BigInteger> holdings(LocatedJsonValue table, JsonAssetReader assets) {
        Map<Holding, BigInteger> holdings = new LinkedHashMap<>();
        for (LocatedJsonValue owner : table.fields()) {
            for (LocatedJsonValue held : owner.fields()) {
                Asset asset = assets.named(held.key(), held);
                holdings.put(new Holding(owner.key(), asset.name()), assets.amount(held, asset));
            }
        }
        for (String owner : offersByOwner.keySet()) {
            if (table.optional(owner).isEmpty()) {
                warnings.add(file.warning(
                        table.line(),
                        "owner " + DisplayText.quoted(owner) + " is not under \"holdings\", so gives nothing"));
            }
        }
        return holdings;
    }

    private void warnOfUnknownCounterparties() {
        if (ownerNames.size() == offersByOwner.size()) {
            return;
        }
        Set<String> reported = new HashSet<>();
        for (Offer offer : offers) {
            for (String owner : new TreeSet<>(Objects.requireNonNullElse(offer.counterparties(), Set.<String>of()))) {
                if (!offersByOwner.containsKey(owner) && reported.add(owner)) {
                    int line = lineById.getOrDefault(offer.id(), 1);
                    warnings.add(file.warning(line, "counterparty " + DisplayText.quoted(owner) + " owns no offer"));
                }
            }
        }
    }
}
