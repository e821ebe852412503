package dev.kula.agent.standing;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;

/**
 * The owner's own prices, as they stand at one moment. One that is missing or stale is an error, never a zero.
 *
 * @param source what to call them in an error
 * @param quotes by CAIP-19 id; the price of a collection applies to each of its tokens that has none of its own
 */
public record PriceQuotes(
        String source, Map<String, Quote> quotes, AssetCatalog catalog, Duration mostAge, Instant now) {
    /** The price of one whole token, in a unit that all the quotes share. */
    public record Quote(BigDecimal price, Instant time) {
        public Quote {
            Require.that(price.signum() > 0, "a price must be more than zero");
        }
    }

    public PriceQuotes {
        quotes = Map.copyOf(quotes);
    }

    /** The price of a whole token. Throws {@link IllegalArgumentException} if it is missing or stale. */
    public BigDecimal of(ChainAsset asset) {
        return quoteOf(asset).price();
    }

    public BigDecimal ofBaseUnit(ChainAsset asset) {
        return of(asset).scaleByPowerOfTen(-catalog.describe(asset).decimals());
    }

    /** When the first of these prices goes stale. */
    public Instant goodUntil(Collection<ChainAsset> assets) {
        return assets.stream()
                .map(asset -> quoteOf(asset).time().plus(mostAge))
                .min(Comparator.naturalOrder())
                .orElse(Instant.MAX);
    }

    private Quote quoteOf(ChainAsset asset) {
        Quote quote = quotes.getOrDefault(asset.toString(), quotes.get(asset.type()));
        String symbol = catalog.describe(asset).symbol();
        if (quote == null) {
            throw new IllegalArgumentException(source + " has no price for " + symbol + "; add one");
        }
        if (!now.isBefore(quote.time().plus(mostAge))) {
            throw new IllegalArgumentException(
                    source + ": the price of " + symbol + " dates from " + quote.time() + " and went stale at "
                            + quote.time().plus(mostAge) + "; update it, or allow a greater max-price-age");
        }
        return quote;
    }
}
