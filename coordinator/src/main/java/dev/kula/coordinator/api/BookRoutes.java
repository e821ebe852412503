package dev.kula.coordinator.api;

import dev.kula.coordinator.market.AssetAmount;
import dev.kula.coordinator.market.MarketViews;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.AssetFilter;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Handles {@code /book}, {@code /quote}, {@code /rings} and {@code /trades}. */
public record BookRoutes(MarketViews views) {
    private static final int DEFAULT_DEPTH = 10;

    CompletionStage<ApiResponse> book(ApiRequest request) {
        List<AssetFilter> assets = Stream.of("asset", "against")
                .flatMap(name -> request.parameter(name, AssetFilter::parse).stream())
                .toList();
        int depth = request.parameter("depth", Integer::parseInt).orElse(DEFAULT_DEPTH);
        return views.book(assets, depth).thenApply(ApiResponse::ok);
    }

    CompletionStage<ApiResponse> quote(ApiRequest request) {
        List<ChainAsset> assets = twoAssets(request, "give", "want");
        Optional<BigInteger> given = request.parameter("giveAmount", BookRoutes::amount);
        Optional<BigInteger> wanted = request.parameter("wantAmount", BookRoutes::amount);
        if (given.isPresent() == wanted.isPresent()) {
            throw RequestRefusedException.malformed("giveAmount", "expected either this or wantAmount");
        }
        return views.quote(
                        new AssetAmount(assets.getFirst(), given.orElse(OfferLine.UNLIMITED)),
                        new AssetAmount(assets.getLast(), wanted.orElse(OfferLine.UNLIMITED)))
                .thenApply(ApiResponse::ok);
    }

    CompletionStage<ApiResponse> rings(ApiRequest request) {
        return views.openRings(filter(request, "give"), filter(request, "want")).thenApply(ApiResponse::ok);
    }

    CompletionStage<ApiResponse> trades(ApiRequest request) {
        List<ChainAsset> assets = twoAssets(request, "asset", "against");
        return views.trades(assets.getFirst(), assets.getLast()).thenApply(ApiResponse::ok);
    }

    private static BigInteger amount(String digits) {
        var units = new BigInteger(digits);
        Require.positive(units, "an amount");
        return units;
    }

    private static Predicate<ChainAsset> filter(ApiRequest request, String name) {
        Optional<AssetFilter> filter = request.parameter(name, AssetFilter::parse);
        return asset -> filter.isEmpty() || filter.get().matches(asset);
    }

    private static List<ChainAsset> twoAssets(ApiRequest request, String first, String second) {
        List<ChainAsset> assets = Stream.of(first, second)
                .map(name -> request.parameter(name, ChainAsset::parse)
                        .orElseThrow(() -> RequestRefusedException.malformed(name, "expected an asset")))
                .toList();
        if (assets.getFirst().equals(assets.getLast())) {
            throw RequestRefusedException.malformed(second, "expected another asset than " + first);
        }
        return assets;
    }
}
