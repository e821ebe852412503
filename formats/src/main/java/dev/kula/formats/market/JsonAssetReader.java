package dev.kula.formats.market;

import dev.kula.formats.json.LocatedJsonValue;
import dev.kula.formats.market.TokenKindAndChain.Kind;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.FileLimits;
import dev.kula.formats.text.SpellingSuggester;
import dev.kula.matching.Asset;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads a JSON market's assets, and converts the amounts written in them. */
final class JsonAssetReader {
    private static final List<String> FIELDS = List.of("kind", "decimals", "price", "chain");
    private static final int MAX_DECIMALS = 255;

    private final Map<String, Asset> assets = new LinkedHashMap<>();
    private final Map<String, TokenKindAndChain> placements = new LinkedHashMap<>();
    private final boolean declared;

    JsonAssetReader(LocatedJsonValue market) {
        declared = market.optional("assets").isPresent();
        market.optional("assets").ifPresent(table -> table.fields().forEach(this::declare));
    }

    Collection<Asset> all() {
        return assets.values();
    }

    Map<String, TokenKindAndChain> placements() {
        return placements;
    }

    /** The asset that is named at this place in the file. */
    Asset named(String name, LocatedJsonValue place) {
        Asset known = assets.get(name);
        if (known != null) {
            return known;
        }
        if (declared && !Asset.isRelay(name)) {
            throw place.error("names " + DisplayText.quoted(name) + ", which is not under \"assets\"; "
                    + SpellingSuggester.suggest(name, assets.keySet(), "add it there"));
        }
        return add(Asset.indivisible(name), TokenKindAndChain.DEFAULT);
    }

    /** Converts whole tokens, as the file writes them, into base units. */
    BigInteger amount(LocatedJsonValue tokens, Asset asset) {
        BigDecimal units = tokens.quantity().scaleByPowerOfTen(asset.decimals());
        if (units.stripTrailingZeros().scale() > 0) {
            throw tokens.error("is " + tokens.quantity().toPlainString() + " " + asset.name() + ", but " + asset.name()
                    + " has " + DisplayText.count(asset.decimals(), "decimal")
                    + "; round it, or set \"decimals\" under \"assets\"");
        }
        BigInteger amount = units.toBigIntegerExact();
        if (amount.bitLength() > FileLimits.AMOUNT_BITS) {
            throw tokens.error("is over the limit: an amount is less than 2^" + FileLimits.AMOUNT_BITS + " base units");
        }
        boolean unique =
                placements.getOrDefault(asset.name(), TokenKindAndChain.DEFAULT).kind() == Kind.ERC721;
        if (unique && amount.compareTo(BigInteger.ONE) > 0) {
            throw tokens.error("is " + amount + ", but an erc721 is one of a kind; use erc1155 for copies");
        }
        return amount;
    }

    private void declare(LocatedJsonValue row) {
        row.withFields(FIELDS);
        Kind kind = row.optional("kind").map(JsonAssetReader::kind).orElse(TokenKindAndChain.DEFAULT.kind());
        long chain = row.optional("chain")
                .map(id -> id.wholeNumber(1, Long.MAX_VALUE))
                .orElse(TokenKindAndChain.DEFAULT_CHAIN);
        int decimals = row.optional("decimals")
                .map(places -> (int) places.wholeNumber(0, MAX_DECIMALS))
                .orElse(0);
        if (kind == Kind.ERC721 && decimals != 0) {
            throw row.error("is an erc721, which cannot be divided; remove its \"decimals\"");
        }
        BigDecimal price = row.optional("price").map(LocatedJsonValue::quantity).orElse(null);
        add(new Asset(row.key(), decimals, price), new TokenKindAndChain(kind, chain));
    }

    private Asset add(Asset asset, TokenKindAndChain placement) {
        assets.put(asset.name(), asset);
        if (!Asset.isRelay(asset.name())) {
            placements.put(asset.name(), placement);
        }
        return asset;
    }

    private static Kind kind(LocatedJsonValue value) {
        List<String> kinds = Arrays.stream(Kind.values())
                .map(kind -> kind.name().toLowerCase(Locale.ROOT))
                .toList();
        String name = value.name().strip().toLowerCase(Locale.ROOT);
        if (!kinds.contains(name)) {
            throw value.error("is " + DisplayText.quoted(value.name()) + ", an unknown kind; "
                    + SpellingSuggester.suggest(value.name(), kinds, "use one of " + String.join(", ", kinds)));
        }
        return Kind.valueOf(name.toUpperCase(Locale.ROOT));
    }
}
