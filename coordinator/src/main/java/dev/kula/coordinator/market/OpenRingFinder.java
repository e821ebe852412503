package dev.kula.coordinator.market;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * Finds rings that are one offer short: routes of two offers or more that beat every single offer between their ends.
 * Each is shown at the most that it can carry and at the best price that the missing offer could ask.
 */
record OpenRingFinder(AssetCatalog catalog, int maxLegs) {
    private static final int MOST_RINGS = 20;
    private static final int MOST_ROUTES_CHECKED = 200;

    /** {@code give} and {@code want} select by the missing offer's assets. The shortest rings come first. */
    OpenRings find(Liquidity liquidity, Predicate<ChainAsset> give, Predicate<ChainAsset> want) {
        List<Route> routes = new ArrayList<>();
        for (ChainAsset input : liquidity.book().inputs()) {
            if (give.test(input) && !liquidity.isOutOfSteps()) {
                routes.addAll(fundedRoutes(liquidity, input, want));
            }
            if (routes.size() >= MOST_ROUTES_CHECKED) {
                break;
            }
        }
        List<RingView> rings = routes.stream()
                .sorted(Comparator.comparingInt(route -> route.conversions().size()))
                .limit(MOST_ROUTES_CHECKED)
                .filter(route -> new TrialMarket(
                                List.of(route), route.input(), route.output(), null, liquidity, catalog)
                        .routesAreValid(maxLegs))
                .limit(MOST_RINGS)
                .map(route -> RingView.of(route, catalog))
                .toList();
        return new OpenRings(rings, routes.size() <= MOST_RINGS && !liquidity.isOutOfSteps());
    }

    /** Searches again whenever an owner proves to hold less than a route counted on. */
    private List<Route> fundedRoutes(Liquidity liquidity, ChainAsset input, Predicate<ChainAsset> want) {
        while (true) {
            List<Route> routes = RouteSearch.toEveryAsset(liquidity, input, maxLegs - 1).stream()
                    .filter(route -> want.test(route.output().asset()))
                    .toList();
            List<Route> funded =
                    routes.stream().filter(route -> route.isFunded(liquidity)).toList();
            if (funded.size() == routes.size() || liquidity.isOutOfSteps()) {
                return funded.stream()
                        .filter(route -> route.conversions().size() > 1)
                        .toList();
            }
        }
    }
}
