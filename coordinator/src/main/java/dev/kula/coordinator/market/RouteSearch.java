package dev.kula.coordinator.market;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds routes with good rates from one asset, by Bellman-Ford with a limit on hops. A path carries its amount, so an
 * offer whose minimum it cannot meet is passed over. Each asset keeps the path with the best rate and the one with the
 * largest amount, so that a tiny offer at a good price hides nothing behind it.
 */
final class RouteSearch {
    private static final int MOST_OFFERS_TRIED_A_PAIR = 16;

    /** A search that has a route settles for it after this many steps, which leaves steps for the next route. */
    private static final int STEPS_TO_IMPROVE = 5000;

    private final Liquidity liquidity;
    private final int mostHops;
    private final Map<ChainAsset, Path> bestRate = new LinkedHashMap<>();
    private final Map<ChainAsset, Path> largest = new HashMap<>();

    private record Path(List<Conversion> conversions, ChainAsset end, BigInteger amount, double logRate) {
        Path then(Conversion next, BigInteger output) {
            return new Path(
                    Stream.concat(conversions.stream(), Stream.of(next)).toList(),
                    next.output(),
                    output,
                    logRate + next.logRate());
        }

        boolean hasVisited(ChainAsset asset) {
            return conversions.stream().anyMatch(each -> each.input().equals(asset));
        }

        /** No owner trades with itself, and an offer takes one place in a ring. */
        boolean admits(Conversion next) {
            return conversions.isEmpty()
                    || (!conversions
                                    .getLast()
                                    .offer()
                                    .owner()
                                    .equals(next.offer().owner())
                            && conversions.stream()
                                    .noneMatch(each -> each.offer()
                                            .id()
                                            .equals(next.offer().id())));
        }

        Route route() {
            return Route.yielding(conversions, amount);
        }
    }

    private RouteSearch(Liquidity liquidity, int mostHops) {
        this.liquidity = liquidity;
        this.mostHops = mostHops;
    }

    /** The route with the best rate that takes at most {@code input} and gives at most {@code output}. */
    static Optional<Route> best(Liquidity liquidity, AssetAmount input, AssetAmount output, int mostHops) {
        var search = new RouteSearch(liquidity, mostHops);
        search.run(input, output);
        return Stream.of(search.largest, search.bestRate)
                .flatMap(paths -> Stream.ofNullable(paths.get(output.asset())))
                .map(Path::route)
                .max(Route::compareRate);
    }

    /** The route with the best rate to each asset that can be reached, at its full size. */
    static List<Route> toEveryAsset(Liquidity liquidity, ChainAsset input, int mostHops) {
        var search = new RouteSearch(liquidity, mostHops);
        search.run(new AssetAmount(input, OfferLine.UNLIMITED), null);
        return search.bestRate.values().stream().map(Path::route).toList();
    }

    private void run(AssetAmount input, @Nullable AssetAmount goal) {
        List<Path> frontier = List.of(new Path(List.of(), input.asset(), input.amount(), 0));
        long enough = liquidity.steps() + STEPS_TO_IMPROVE;
        for (int hops = 1; hops <= mostHops && !frontier.isEmpty(); hops++) {
            // The goal goes first, so that a search which runs out of steps has still tried the shortest routes.
            if (goal != null) {
                frontier.forEach(path -> extend(path, goal.asset(), goal.amount()));
            }
            Set<ChainAsset> improved = new LinkedHashSet<>();
            for (Path path : frontier) {
                if (goal != null && bestRate.containsKey(goal.asset()) && liquidity.steps() > enough) {
                    liquidity.noteShortcut();
                    return;
                }
                for (ChainAsset next : liquidity.book().from(path.end()).keySet()) {
                    if (liquidity.isOutOfSteps()) {
                        return;
                    }
                    if ((goal == null || leadsOn(next, goal)) && extend(path, next, OfferLine.UNLIMITED)) {
                        improved.add(next);
                    }
                    liquidity.count(1);
                }
            }
            int length = hops;
            frontier = improved.stream()
                    .flatMap(asset -> Stream.of(bestRate, largest)
                            .map(paths -> Objects.requireNonNull(paths.get(asset)))
                            .distinct())
                    .filter(path -> path.conversions().size() == length)
                    .toList();
        }
    }

    private boolean leadsOn(ChainAsset asset, AssetAmount goal) {
        return !asset.equals(goal.asset()) && !liquidity.book().from(asset).isEmpty();
    }

    /** Tries the offers from a path's end to an asset, best first, and returns whether any gave a better path. */
    private boolean extend(Path path, ChainAsset next, BigInteger mostOutput) {
        if (path.hasVisited(next)) {
            return false;
        }
        boolean improved = false;
        int tried = 0;
        for (Conversion conversion : liquidity.book().between(path.end(), next)) {
            if (liquidity.isOutOfSteps() || tried == MOST_OFFERS_TRIED_A_PAIR) {
                break;
            }
            BigInteger output = liquidity.outputFor(conversion, path.amount()).min(mostOutput);
            if (output.compareTo(conversion.leastOutput()) >= 0 && path.admits(conversion)) {
                improved |= keep(path.then(conversion, output));
                tried++;
                if (output.equals(mostOutput)
                        || conversion.inputFor(output.add(BigInteger.ONE)).compareTo(path.amount()) > 0) {
                    // This offer takes all that there is, so no worse one can give more.
                    break;
                }
            }
        }
        return improved;
    }

    private boolean keep(Path path) {
        Path cheapest = bestRate.get(path.end());
        Path biggest = largest.get(path.end());
        // Rounding must not make a longer path seem better than a shorter one at the same rate.
        boolean cheaper = cheapest == null || path.logRate() > cheapest.logRate() + 1e-12;
        boolean bigger = biggest == null || path.amount().compareTo(biggest.amount()) > 0;
        if (cheaper) {
            bestRate.put(path.end(), path);
        }
        if (bigger) {
            largest.put(path.end(), path);
        }
        return cheaper || bigger;
    }
}
