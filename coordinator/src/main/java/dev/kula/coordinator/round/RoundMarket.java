package dev.kula.coordinator.round;

import dev.kula.coordinator.book.BalanceCache;
import dev.kula.coordinator.book.OwnerAssetKey;
import dev.kula.coordinator.round.OfferGasRestrictions.Restriction;
import dev.kula.coordinator.settle.SwapReservations;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Swap;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One round's offers and assets as a market for the matching library, and the mapping from its names back to protocol
 * values.
 */
final class RoundMarket {
    private final SwapReservations reservations;
    private final BalanceCache balances;
    private final List<Offer> offers;
    private final Map<String, Address> owners = new HashMap<>();
    private final Map<String, ChainAsset> chainAssets = new HashMap<>();
    private final List<dev.kula.matching.Asset> assets = new ArrayList<>();
    private final Map<OwnerAssetKey, BigInteger> offered = new LinkedHashMap<>();

    RoundMarket(
            List<StoredOffer> open,
            SwapReservations reservations,
            Map<Bytes32, Restriction> restrictions,
            WaitingOfferTracker waitingOffers,
            AssetCatalog catalog,
            BalanceCache balances) {
        this.reservations = reservations;
        this.balances = balances;
        this.offers = narrow(RemainingOfferMapper.of(open, reservations, waitingOffers::passesOf), restrictions);
        open.forEach(each -> owners.put(each.id().toString(), each.offer().owner()));
        open.stream()
                .flatMap(each -> Stream.concat(each.offer().give().stream(), each.offer().want().stream()))
                .map(OfferLine::asset)
                .distinct()
                .forEach(named -> {
                    if (named instanceof ChainAsset asset) {
                        AssetListing listing = catalog.describe(asset);
                        chainAssets.put(asset.toString(), asset);
                        assets.add(new dev.kula.matching.Asset(asset.toString(), listing.decimals(), listing.price()));
                    }
                });
        for (Offer offer : offers) {
            offer.gives()
                    .forEach(give -> holding(offer.id(), give.asset())
                            .forEach(holding -> offered.merge(holding, give.max(), BigInteger::add)));
        }
    }

    private static List<Offer> narrow(List<Offer> offers, Map<Bytes32, Restriction> restrictions) {
        if (restrictions.isEmpty()) {
            return offers;
        }
        Set<String> everyone = offers.stream().map(Offer::owner).collect(Collectors.toSet());
        return offers.stream()
                .map(offer -> {
                    Restriction restriction = restrictions.get(Bytes32.parse(offer.id()));
                    return restriction == null ? offer : restriction.narrow(offer, everyone);
                })
                .toList();
    }

    int size() {
        return offers.size();
    }

    /** Builds the market from the cached balances. */
    Market market() {
        Map<dev.kula.matching.Holding, BigInteger> holdings = new LinkedHashMap<>();
        offered.keySet()
                .forEach(holding -> holdings.put(
                        new dev.kula.matching.Holding(
                                holding.owner().toString(), holding.asset().toString()),
                        free(holding)));
        return new Market(assets, offers, holdings);
    }

    /** Every holding that some offer gives from. */
    Set<OwnerAssetKey> holdings() {
        return offered.keySet();
    }

    /** The balances that are too low for their offers. Only there could new funds enable a new swap. */
    List<OwnerAssetKey> shortHoldings() {
        return offered.entrySet().stream()
                .filter(each -> free(each.getKey()).compareTo(each.getValue()) < 0)
                .map(Map.Entry::getKey)
                .toList();
    }

    List<OwnerAssetKey> spentBy(List<Swap> swaps) {
        return swaps.stream()
                .flatMap(swap -> swap.legs().stream())
                .flatMap(leg -> holding(leg.from(), leg.asset()))
                .distinct()
                .toList();
    }

    private BigInteger free(OwnerAssetKey holding) {
        return balances.spendable(holding).subtract(reservations.of(holding)).max(BigInteger.ZERO);
    }

    /** The balance that an offer pays an asset from, or none for a relay asset. */
    private Stream<OwnerAssetKey> holding(String offer, String asset) {
        ChainAsset held = chainAssets.get(asset);
        return held == null
                ? Stream.empty()
                : Stream.of(new OwnerAssetKey(Objects.requireNonNull(owners.get(offer)), held));
    }
}
