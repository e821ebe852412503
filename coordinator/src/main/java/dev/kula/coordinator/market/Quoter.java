package dev.kula.coordinator.market;

import dev.kula.matching.Options;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.QuotedPrice;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Quotes an amount. It fills the amount from the best route, then the next best, and so on. That gives the price to ask
 * and the few offers that matter. The matching library then matches those with an offer at that price.
 */
record Quoter(AssetCatalog catalog, Options options) {
    private static final int MOST_ROUTES = 32;
    private static final Duration MATCHING_TIME = Duration.ofMillis(500);

    /** An amount that is filled to within one part in this many is offered whole. */
    private static final BigInteger ROUNDING = BigInteger.valueOf(100_000);

    /** One of the two amounts is fixed, and the other is {@link OfferLine#UNLIMITED}. */
    Quote quote(Liquidity liquidity, AssetAmount give, AssetAmount want) {
        List<Route> found = fill(liquidity, give, want);
        boolean complete = liquidity.searchedAll() && found.size() < MOST_ROUTES;
        List<Route> routes = withoutDust(found);
        if (routes.isEmpty()) {
            return new Quote(
                    new AssetAmount(give.asset(), BigInteger.ZERO),
                    new AssetAmount(want.asset(), BigInteger.ZERO),
                    null,
                    null,
                    List.of(),
                    complete);
        }
        Quote.Terms terms = termsFor(routes, give.amount());
        BigInteger mostReceived =
                want.amount().equals(OfferLine.UNLIMITED) ? null : terms.want().amount();
        List<RingView> rings =
                ringsOf(new TrialMarket(routes, terms.give(), terms.want(), mostReceived, liquidity, catalog), routes);
        var given = new AssetAmount(give.asset(), sum(rings, RingView::give));
        var received = new AssetAmount(want.asset(), sum(rings, RingView::receive));
        return rings.isEmpty()
                ? new Quote(given, received, null, null, rings, complete)
                : new Quote(
                        given,
                        received,
                        PriceView.of(QuotedPrice.of(given.toAmount(), received.toAmount(), catalog)),
                        terms,
                        rings,
                        complete);
    }

    /** Matching that ran out of time may have missed swaps that a round would find, so the routes then stand as they are. */
    private List<RingView> ringsOf(TrialMarket trial, List<Route> routes) {
        long began = System.nanoTime();
        List<RingView> matched = trial.match(options.withTimeLimit(MATCHING_TIME));
        boolean cutShort = System.nanoTime() - began >= MATCHING_TIME.toNanos();
        return cutShort && trial.routesAreValid(options.maxLegs())
                ? routes.stream().map(route -> RingView.of(route, catalog)).toList()
                : matched;
    }

    private List<Route> fill(Liquidity liquidity, AssetAmount give, AssetAmount want) {
        List<Route> routes = new ArrayList<>();
        while (routes.size() < MOST_ROUTES && !liquidity.isOutOfSteps()) {
            var input = new AssetAmount(give.asset(), give.amount().subtract(sum(routes, Route::input)));
            var output = new AssetAmount(want.asset(), want.amount().subtract(sum(routes, Route::output)));
            if (input.amount().signum() == 0 || output.amount().signum() == 0) {
                break;
            }
            Optional<Route> best = RouteSearch.best(liquidity, input, output, options.maxLegs() - 1);
            if (best.isEmpty()) {
                break;
            }
            if (best.get().isFunded(liquidity)) {
                best.get().use(liquidity);
                routes.add(best.get());
            }
        }
        return routes;
    }

    /** An offer with the default gas budget refuses a swap that is too small a share of it. */
    private static List<Route> withoutDust(List<Route> routes) {
        BigInteger least = sum(routes, Route::output)
                .multiply(BigInteger.valueOf(GasBudget.SIMPLEST_SWAP))
                .divide(BigInteger.valueOf(GasBudget.DEFAULT.total()));
        return routes.stream()
                .filter(route -> route.output().amount().compareTo(least) >= 0)
                .toList();
    }

    private static Quote.Terms termsFor(List<Route> routes, BigInteger mostInput) {
        Route worst = Collections.min(routes, Route::compareRate);
        BigInteger input = sum(routes, Route::input);
        BigInteger output = sum(routes, Route::output);
        if (mostInput.equals(OfferLine.UNLIMITED)) {
            input = Conversion.divideUp(
                    output.multiply(worst.input().amount()), worst.output().amount());
        } else {
            output =
                    input.multiply(worst.output().amount()).divide(worst.input().amount());
            boolean shortByRounding =
                    mostInput.subtract(input).multiply(ROUNDING).compareTo(mostInput) < 0;
            input = shortByRounding ? mostInput : input;
        }
        return new Quote.Terms(
                new AssetAmount(worst.input().asset(), input.min(OfferLine.UNLIMITED)),
                new AssetAmount(worst.output().asset(), output));
    }

    private static <T> BigInteger sum(List<T> parts, Function<T, AssetAmount> amount) {
        return parts.stream().map(amount).map(AssetAmount::amount).reduce(BigInteger.ZERO, BigInteger::add);
    }
}
