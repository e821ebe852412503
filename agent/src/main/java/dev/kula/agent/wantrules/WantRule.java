package dev.kula.agent.wantrules;

import dev.kula.agent.standing.OfferDraft;
import dev.kula.agent.standing.PriceQuotes;
import dev.kula.agent.standing.StandingOfferIntent;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An amount to give for whichever assets meet some conditions.
 *
 * @param give the most to give over the rule's whole life, however often its offer is renewed
 * @param collection any one token of the collection that the assets must belong to, or null for all that the lists name
 * @param best how many of the top scorers to keep
 */
public record WantRule(
        String name,
        Amount give,
        AskingRate rate,
        @Nullable ChainAsset collection,
        List<AttributeCondition> conditions,
        AttributeScorer score,
        int best) {
    public static final String PURPOSE = "want ";

    /** The rule's offer, over the lists and the collection as they are at each review. */
    public StandingOfferIntent intent(
            Supplier<AssetAttributes> lists, Function<ChainAsset, Set<ChainAsset>> members, AssetCatalog catalog) {
        return new StandingOfferIntent(PURPOSE + name, position -> {
            AssetAttributes attributes = lists.get();
            Set<ChainAsset> candidates = collection == null ? attributes.assets() : members.apply(collection);
            BigInteger left = give.units().subtract(position.spent().get().givenOf(give.asset()));
            // A coordinator refuses an offer with nothing behind it.
            boolean isFunded = position.balance().apply(give.asset()).signum() > 0;
            return draft(expand(candidates, attributes), isFunded ? left : BigInteger.ZERO, catalog);
        });
    }

    /** The assets that match, best first, each with its weight. */
    private Map<ChainAsset, BigInteger> expand(Set<ChainAsset> candidates, AssetAttributes attributes) {
        List<ChainAsset> matches = candidates.stream()
                .filter(asset -> !asset.equals(give.asset()))
                .filter(asset -> conditions.stream().allMatch(condition -> condition.holdsOf(asset, attributes)))
                .toList();
        Require.that(
                Math.min(matches.size(), best) < Offer.MOST_LINES,
                matches.size() + " assets match, but an offer has room for 4,095; narrow the rule, or set best");
        Map<ChainAsset, BigInteger> weights = new LinkedHashMap<>();
        score.of(matches, attributes).entrySet().stream()
                .sorted(Map.Entry.<ChainAsset, Double>comparingByValue()
                        .reversed()
                        .thenComparing(each -> each.getKey().type())
                        .thenComparing(each -> each.getKey().tokenId()))
                .limit(best)
                .forEachOrdered(each -> weights.put(each.getKey(), AttributeScorer.weightOf(each.getValue())));
        return weights;
    }

    private OfferDraft draft(Map<ChainAsset, BigInteger> weights, BigInteger left, AssetCatalog catalog) {
        return switch (rate) {
            // Each side is worth the other's amount, which states the rate with no division.
            case AskingRate.Fixed(BigDecimal tokens) ->
                draft(
                        weights,
                        left,
                        tokens,
                        asset -> new BigDecimal(
                                give.units(), catalog.describe(asset).decimals()),
                        Instant.MAX);
            case AskingRate.AtPrices(Supplier<PriceQuotes> source, BigDecimal slippage) -> {
                PriceQuotes prices = source.get();
                yield draft(
                        weights,
                        left,
                        prices.ofBaseUnit(give.asset()).multiply(BigDecimal.ONE.subtract(slippage)),
                        prices::ofBaseUnit,
                        prices.goodUntil(Stream.concat(Stream.of(give.asset()), weights.keySet().stream())
                                .toList()));
            }
        };
    }

    private OfferDraft draft(
            Map<ChainAsset, BigInteger> weights,
            BigInteger left,
            BigDecimal givenWorth,
            Function<ChainAsset, BigDecimal> worth,
            Instant goodUntil) {
        return new OfferDraft(
                List.of(OfferDraft.DraftLine.of(give.asset(), left, givenWorth)),
                weights.entrySet().stream()
                        .map(each -> new OfferDraft.DraftLine(
                                each.getKey(), OfferLine.UNLIMITED, worth.apply(each.getKey()), each.getValue()))
                        .toList(),
                goodUntil);
    }
}
