package dev.kula.agent.offers;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.QuotedPrice;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the slips of the keyboard that an offer's own numbers show. The warnings quote symbols, so escape them. */
public final class PriceWarnings {
    /** An offer may be this many percent from the reference prices without a warning. */
    private static final BigDecimal TOLERATED_PERCENT = BigDecimal.TEN;

    private static final int MOST_UNLISTED_NAMED = 4;

    private PriceWarnings() {}

    public static List<String> of(Offer offer, AssetCatalog catalog) {
        return Stream.concat(baseUnits(offer, catalog), farFromReference(offer, catalog).stream())
                .toList();
    }

    private static Stream<String> baseUnits(Offer offer, AssetCatalog catalog) {
        return Stream.concat(offer.give().stream(), offer.want().stream())
                .map(OfferLine::asset)
                .filter(asset -> asset instanceof ChainAsset onChain && catalog.isInBaseUnits(onChain))
                .limit(MOST_UNLISTED_NAMED)
                .map(asset -> "the network file does not list " + asset + ", so its amounts are in base units, not"
                        + " whole tokens; with 18 decimals, one token is 1000000000000000000 of them."
                        + " kula asset add lists it");
    }

    /** Judges the worst deal that the offer allows, since that is the one that others will take. */
    private static Optional<String> farFromReference(Offer offer, AssetCatalog catalog) {
        Optional<BigDecimal> given = valuesPerWorth(offer.give(), Bundles.given(offer), offer, catalog)
                .max(Comparator.naturalOrder());
        Optional<BigDecimal> received = valuesPerWorth(offer.want(), Bundles.wanted(offer), offer, catalog)
                .min(Comparator.naturalOrder());
        if (given.isEmpty() || received.isEmpty()) {
            return Optional.empty();
        }
        BigDecimal gain = received.get()
                .subtract(given.get())
                .movePointRight(2)
                .divide(given.get(), 1, RoundingMode.DOWN)
                .stripTrailingZeros();
        if (gain.abs().compareTo(TOLERATED_PERCENT) <= 0) {
            return Optional.empty();
        }
        String reference = QuotedPrice.of(offer, catalog)
                .flatMap(price -> price.reference()
                        .map(value -> " of " + QuotedPrice.withThousandsSeparators(value) + " "
                                + catalog.describe(price.quote()).symbol()))
                .orElse("");
        return Optional.of("the price is far from the reference price" + reference + ": what you receive is worth "
                + QuotedPrice.withThousandsSeparators(gain.abs())
                + (gain.signum() < 0
                        ? "% less than what you give"
                        : "% more than what you give, so it may never fill"));
    }

    /** The reference value of one unit of the offer's worth, for each alternative that has reference prices. */
    private static Stream<BigDecimal> valuesPerWorth(
            List<OfferLine> side, List<Amount> bundle, Offer offer, AssetCatalog catalog) {
        if (!bundle.isEmpty()) {
            return valueOf(bundle, offer.minWorth(), catalog).stream();
        }
        return side.stream()
                .flatMap(line ->
                        line.asset() instanceof ChainAsset asset && line.worth().signum() > 0
                                ? valueOf(List.of(new Amount(asset, BigInteger.ONE)), line.worth(), catalog).stream()
                                : Stream.empty());
    }

    private static Optional<BigDecimal> valueOf(List<Amount> amounts, BigInteger worth, AssetCatalog catalog) {
        BigDecimal sum = BigDecimal.ZERO;
        for (Amount amount : amounts) {
            BigDecimal price = catalog.describe(amount.asset()).price();
            if (price == null || price.signum() <= 0) {
                return Optional.empty();
            }
            sum = sum.add(price.multiply(catalog.wholeTokens(amount)));
        }
        return Optional.of(sum.divide(new BigDecimal(worth), MathContext.DECIMAL128));
    }
}
