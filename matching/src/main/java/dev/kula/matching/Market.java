package dev.kula.matching;

import java.math.BigInteger;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A set of offers, with the assets they name and what the owners hold. Immutable. */
public final class Market {
    private final Map<String, Asset> assets = new LinkedHashMap<>();
    private final Map<String, Integer> placesById;
    private final List<Offer> offers;
    private final @Nullable Map<Holding, BigInteger> holdings;

    /** A market in which every owner holds enough. */
    public Market(Collection<Asset> assets, List<Offer> offers) {
        this(assets, offers, null);
    }

    /**
     * @param assets an asset that an offer names and this leaves out is {@link Asset#indivisible}
     * @param holdings base units held, where a missing entry is none; or null if every owner holds enough
     * @throws IllegalArgumentException if two assets share a name, or two offers an id
     */
    public Market(Collection<Asset> assets, List<Offer> offers, @Nullable Map<Holding, BigInteger> holdings) {
        this.offers = List.copyOf(offers);
        this.placesById = HashMap.newHashMap(offers.size());
        this.holdings = holdings == null ? null : Collections.unmodifiableMap(new LinkedHashMap<>(holdings));
        for (Asset asset : assets) {
            Preconditions.that(this.assets.put(asset.name(), asset) == null, "two assets are named %s", asset.name());
        }
        for (Offer offer : offers) {
            Preconditions.that(
                    placesById.put(offer.id(), placesById.size()) == null, "two offers have the id %s", offer.id());
            offer.gives().forEach(give -> this.assets.computeIfAbsent(give.asset(), Asset::indivisible));
            offer.wants().forEach(want -> this.assets.computeIfAbsent(want.asset(), Asset::indivisible));
        }
    }

    /** Every asset, relays included, in the order first named. */
    public Collection<Asset> assets() {
        return Collections.unmodifiableCollection(assets.values());
    }

    public List<Offer> offers() {
        return offers;
    }

    /** Base units held, where a missing entry is none; or null if every owner holds enough. */
    public @Nullable Map<Holding, BigInteger> holdings() {
        return holdings;
    }

    /** The asset of this name, which must be in the market. */
    public Asset asset(String name) {
        return present(assets.get(name), "asset ", name);
    }

    /** The offer with this id, which must be in the market. */
    public Offer offer(String id) {
        return offers.get(present(placesById.get(id), "offer ", id));
    }

    public boolean hasOffer(String id) {
        return placesById.containsKey(id);
    }

    /** Where the offer with this id stands in {@link #offers}, or -1. */
    int placeOf(String id) {
        return placesById.getOrDefault(id, -1);
    }

    /** The line that a leg is paid from, which must be in the market. */
    public Give give(Leg leg) {
        return present(offer(leg.from()).give(leg.asset()), "line that gives ", leg.asset());
    }

    /** The line that a leg is paid into, which must be in the market. */
    public Want want(Leg leg) {
        return present(offer(leg.to()).want(leg.asset()), "line that wants ", leg.asset());
    }

    private static <T> T present(@Nullable T found, String what, String name) {
        if (found == null) {
            throw new IllegalArgumentException("the market has no " + what + name);
        }
        return found;
    }
}
