package dev.kula.formats.market;

import dev.kula.formats.json.LocatedJsonValue;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.FileLimits;
import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads one offer of a market file. */
final class JsonOfferReader {
    private static final List<String> OFFER_FIELDS =
            List.of("id", "owner", "give", "want", "maxWorth", "minWorth", "counterparties", "priority");
    private static final List<String> GIVE_FIELDS = List.of("asset", "max", "min", "worth");
    private static final List<String> WANT_FIELDS = List.of("asset", "max", "min", "worth", "weight");

    private final JsonAssetReader assets;
    private final Map<String, String> ownerNames;
    private final Set<String> named = new HashSet<>();

    private JsonOfferReader(JsonAssetReader assets, Map<String, String> ownerNames) {
        this.ownerNames = ownerNames;
        this.assets = assets;
    }

    /** Adds each owner named to {@code ownerNames}, so that a name that many offers repeat is kept once. */
    static Offer read(LocatedJsonValue offer, JsonAssetReader assets, Map<String, String> ownerNames) {
        return new JsonOfferReader(assets, ownerNames).offer(offer.withFields(OFFER_FIELDS));
    }

    private Offer offer(LocatedJsonValue offer) {
        Collection<LocatedJsonValue> gives = offer.required("give").items();
        Collection<LocatedJsonValue> wants = offer.required("want").items();
        if (gives.size() + wants.size() > FileLimits.LINES_AN_OFFER) {
            throw offer.error("is over the limit of " + FileLimits.LINES_AN_OFFER + " lines an offer; split it");
        }
        BigDecimal maxWorth =
                offer.optional("maxWorth").map(LocatedJsonValue::quantity).orElse(null);
        BigDecimal minWorth =
                offer.optional("minWorth").map(LocatedJsonValue::quantity).orElse(BigDecimal.ZERO);
        if (maxWorth != null && minWorth.compareTo(maxWorth) > 0) {
            throw offer.error("has a minWorth above its maxWorth, so it could never trade; change one of them");
        }
        return new Offer(
                offer.required("id").name(),
                owner(offer.required("owner")),
                gives.stream().map(this::give).toList(),
                wants.stream().map(this::want).toList(),
                maxWorth,
                minWorth,
                offer.optional("counterparties").map(this::owners).orElse(null),
                offer.optional("priority")
                        .map(rank -> rank.wholeNumber(Long.MIN_VALUE, Long.MAX_VALUE))
                        .orElse(0L));
    }

    private Give give(LocatedJsonValue line) {
        Asset asset = asset(line.withFields(GIVE_FIELDS));
        BigInteger max = assets.amount(line.required("max"), asset);
        return new Give(asset.name(), min(line, asset, max), max, worth(line, asset));
    }

    private Want want(LocatedJsonValue line) {
        Asset asset = asset(line.withFields(WANT_FIELDS));
        BigInteger max =
                line.optional("max").map(most -> assets.amount(most, asset)).orElse(null);
        BigDecimal weight =
                line.optional("weight").map(LocatedJsonValue::quantity).orElse(BigDecimal.ONE);
        return new Want(asset.name(), min(line, asset, max), max, worth(line, asset), weight, 0);
    }

    private Asset asset(LocatedJsonValue line) {
        LocatedJsonValue name = line.required("asset");
        if (!named.add(name.name())) {
            throw name.error("names " + DisplayText.quoted(name.name())
                    + " a second time; an offer has one line an asset, to give or to want");
        }
        return assets.named(name.name(), name);
    }

    private BigInteger min(LocatedJsonValue line, Asset asset, @Nullable BigInteger max) {
        BigInteger min =
                line.optional("min").map(least -> assets.amount(least, asset)).orElse(BigInteger.ZERO);
        if (max != null && min.compareTo(max) > 0) {
            throw line.error("has a min above its max, so it could never trade; change one of them");
        }
        return min;
    }

    private static BigDecimal worth(LocatedJsonValue line, Asset asset) {
        return line.optional("worth")
                .map(ofToken -> ofToken.quantity().scaleByPowerOfTen(-asset.decimals()))
                .orElseGet(asset::unitPrice);
    }

    private Set<String> owners(LocatedJsonValue list) {
        return list.items().stream().map(this::owner).collect(Collectors.toUnmodifiableSet());
    }

    private String owner(LocatedJsonValue name) {
        return ownerNames.computeIfAbsent(name.name(), first -> first);
    }
}
