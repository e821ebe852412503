package dev.kula.coordinator.market;

import dev.kula.coordinator.round.RemainingOfferMapper;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.Verdict;
import dev.kula.matching.Want;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The offers of some routes and an imagined offer that closes them, as a market for the matching library. */
final class TrialMarket {
    private static final String TAKER = "taker";

    private final List<Route> routes;
    private final AssetCatalog catalog;
    private final Market market;

    /** The imagined offer gives up to {@code give}, at the rate of {@code give} for {@code want}. */
    TrialMarket(
            List<Route> routes,
            AssetAmount give,
            AssetAmount want,
            @Nullable BigInteger mostReceived,
            Liquidity liquidity,
            AssetCatalog catalog) {
        this.routes = routes;
        this.catalog = catalog;
        Map<Bytes32, StoredOffer> stored = new LinkedHashMap<>();
        Set<ChainAsset> assets = new LinkedHashSet<>(List.of(give.asset()));
        Map<Holding, BigInteger> holdings = new LinkedHashMap<>();
        holdings.put(new Holding(TAKER, give.asset().toString()), give.amount());
        routes.stream().flatMap(route -> route.conversions().stream()).forEach(each -> {
            stored.put(each.offer().id(), each.offer().stored());
            assets.add(each.output());
            holdings.put(
                    new Holding(each.offer().owner().toString(), each.output().toString()),
                    liquidity.confirm(each.holding()));
        });
        List<Offer> offers = new ArrayList<>(RemainingOfferMapper.of(
                List.copyOf(stored.values()), liquidity.book().reservations(), id -> 0));
        offers.add(Offer.of(
                TAKER,
                TAKER,
                List.of(Give.of(give.asset().toString(), give.amount(), new BigDecimal(want.amount()))),
                List.of(new Want(
                        want.asset().toString(),
                        BigInteger.ZERO,
                        mostReceived,
                        new BigDecimal(give.amount()),
                        BigDecimal.ONE,
                        0))));
        market = new Market(assets.stream().map(this::describe).toList(), offers, holdings);
    }

    private Asset describe(ChainAsset asset) {
        AssetListing listing = catalog.describe(asset);
        return new Asset(asset.toString(), listing.decimals(), listing.price());
    }

    /** Whether the routes, each closed by the imagined offer, keep every rule that a round's swaps must. */
    boolean routesAreValid(int maxLegs) {
        return Matching.check(market, routes.stream().map(TrialMarket::swapOf).toList(), maxLegs)
                instanceof Verdict.Valid;
    }

    private static Swap swapOf(Route route) {
        List<Leg> legs = new ArrayList<>();
        String payer = TAKER;
        for (int at = 0; at < route.conversions().size(); at++) {
            Conversion conversion = route.conversions().get(at);
            String payee = conversion.offer().id().toString();
            legs.add(new Leg(
                    payer, payee, conversion.input().toString(), route.amounts().get(at)));
            payer = payee;
        }
        legs.add(new Leg(
                payer, TAKER, route.output().asset().toString(), route.output().amount()));
        return new Swap(TAKER, legs);
    }

    /** Matches the market as a round would, and returns the rings that pass through the imagined offer. */
    List<RingView> match(Options options) {
        return Matching.match(market, options).swaps().stream()
                .flatMap(swap -> ringOf(swap).stream())
                .toList();
    }

    private Optional<RingView> ringOf(Swap swap) {
        Map<String, Leg> bySender = new HashMap<>();
        swap.legs().forEach(leg -> bySender.put(leg.from(), leg));
        Leg first = bySender.get(TAKER);
        if (first == null || bySender.size() < swap.legs().size()) {
            return Optional.empty();
        }
        List<RingView.Step> steps = new ArrayList<>();
        for (Leg leg = first; !leg.to().equals(TAKER); ) {
            leg = Objects.requireNonNull(bySender.get(leg.to()));
            if (leg.isRelay() || steps.size() == bySender.size()) {
                return Optional.empty();
            }
            steps.add(new RingView.Step(Bytes32.parse(leg.from()), ChainAsset.parse(leg.asset()), leg.amount()));
        }
        return Optional.of(
                RingView.of(new AssetAmount(ChainAsset.parse(first.asset()), first.amount()), steps, catalog));
    }
}
