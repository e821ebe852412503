package dev.kula.agent.wantrules;

import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Ranks assets by a weighted sum of attributes. Each attribute is first stretched to run from 0 to 1 over the assets that
 * are ranked, so that its unit does not matter. An asset that lacks one counts as the worst in it.
 *
 * @param weights negative where less is better
 */
public record AttributeScorer(Map<String, BigDecimal> weights) {
    /** The worst match gets this weight and not 0, because matching multiplies a leg's value by it and that match is still wanted. */
    private static final int WORST = 10;

    private static final int BEST = 100;

    /** The weight of a want line with this score. */
    static BigInteger weightOf(double score) {
        return BigInteger.valueOf(Math.round(WORST + (BEST - WORST) * score));
    }

    /** Each asset's score, from 0 for the worst to 1 for the best. */
    Map<ChainAsset, Double> of(List<ChainAsset> assets, AssetAttributes attributes) {
        Map<ChainAsset, Double> sums = new HashMap<>();
        assets.forEach(asset -> sums.put(asset, 0.0));
        weights.forEach((attribute, weight) -> {
            Map<ChainAsset, Double> merits = new HashMap<>();
            assets.forEach(asset -> attributes
                    .levelOf(asset, attribute)
                    .ifPresent(level -> merits.put(asset, weight.signum() * level.doubleValue())));
            stretched(merits)
                    .forEach((asset, merit) -> sums.merge(asset, weight.abs().doubleValue() * merit, Double::sum));
        });
        return stretched(sums);
    }

    private static Map<ChainAsset, Double> stretched(Map<ChainAsset, Double> values) {
        var range = values.values().stream().mapToDouble(value -> value).summaryStatistics();
        double width = range.getMax() - range.getMin();
        return values.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, each -> width > 0 ? (each.getValue() - range.getMin()) / width : 1));
    }
}
