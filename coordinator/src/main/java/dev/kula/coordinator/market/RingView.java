package dev.kula.coordinator.market;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.QuotedPrice;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A ring as seen by the one offer that it lacks.
 *
 * @param give what that offer gives
 * @param receive what it receives
 * @param steps the book's offers, from the one that takes {@code give} to the one that pays {@code receive}
 */
public record RingView(AssetAmount give, AssetAmount receive, PriceView price, List<Step> steps) {

    /** One offer of the ring, and what it passes on. */
    public record Step(Bytes32 offer, ChainAsset asset, BigInteger amount) {}

    static RingView of(AssetAmount give, List<Step> steps, AssetCatalog catalog) {
        var receive = new AssetAmount(steps.getLast().asset(), steps.getLast().amount());
        return new RingView(
                give, receive, PriceView.of(QuotedPrice.of(give.toAmount(), receive.toAmount(), catalog)), steps);
    }

    static RingView of(Route route, AssetCatalog catalog) {
        List<Step> steps = IntStream.range(0, route.conversions().size())
                .mapToObj(at -> new Step(
                        route.conversions().get(at).offer().id(),
                        route.conversions().get(at).output(),
                        route.amounts().get(at + 1)))
                .toList();
        return of(route.input(), steps, catalog);
    }
}
