package dev.kula.coordinator.market;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.QuotedPrice;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import java.util.Optional;

/**
 * A {@link QuotedPrice} as the API shows it.
 *
 * @param value whole tokens of the quote for one whole token of the base
 * @param side {@code sell} if the base is given, and {@code buy} if it is received
 */
public record PriceView(ChainAsset base, ChainAsset quote, BigDecimal value, String side) {
    public static PriceView of(QuotedPrice price) {
        return new PriceView(price.base(), price.quote(), price.value(), price.sellsBase() ? "sell" : "buy");
    }

    /** The price of a fill, if it gave one asset and received one. */
    public static Optional<PriceView> of(OfferFill fill, AssetCatalog catalog) {
        return onlyAmount(fill.given())
                .flatMap(given ->
                        onlyAmount(fill.received()).map(received -> of(QuotedPrice.of(given, received, catalog))));
    }

    private static Optional<Amount> onlyAmount(Map<Asset, BigInteger> amounts) {
        return amounts.entrySet().stream()
                .findFirst()
                .filter(only -> amounts.size() == 1 && only.getValue().signum() > 0)
                .flatMap(only -> only.getKey() instanceof ChainAsset asset
                        ? Optional.of(new Amount(asset, only.getValue()))
                        : Optional.empty());
    }
}
