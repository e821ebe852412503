package dev.kula.matching.chaining;

import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** How much value each offer can move, at reference prices. */
final class OfferSizes {
    private static final int SMOOTHING_ROUNDS = 2;
    private static final double OWN_SHARE = 0.75;

    private OfferSizes() {}

    /** By offer: the lesser of what it can give and what it can receive. */
    static double[] of(CapacityLedger market) {
        MarketIndex index = market.index();
        return IntStream.range(0, index.offers())
                .mapToDouble(offer -> Math.min(value(market, index.gives(offer)), value(market, index.wants(offer))))
                .toArray();
    }

    /** Blends each size with its neighbours': the offers of named counterparties, or else those across its assets. */
    static double[] smoothed(CapacityLedger market) {
        MarketIndex index = market.index();
        double[] sizes = of(market);
        for (int round = 0; round < SMOOTHING_ROUNDS; round++) {
            var byOwner = new Means();
            var giving = new Means();
            var wanting = new Means();
            for (int offer = 0; offer < sizes.length; offer++) {
                byOwner.add(IntStream.of(index.owner(offer)), sizes[offer]);
                giving.add(index.gives(offer).map(index::hubOf), sizes[offer]);
                wanting.add(index.wants(offer).map(index::hubOf), sizes[offer]);
            }
            for (int offer = 0; offer < sizes.length; offer++) {
                int[] owners = index.counterparties(offer);
                double around = owners == null
                        ? (wanting.over(index.gives(offer).map(index::hubOf))
                                        + giving.over(index.wants(offer).map(index::hubOf)))
                                / 2
                        : byOwner.over(Arrays.stream(owners));
                sizes[offer] = OWN_SHARE * sizes[offer] + (1 - OWN_SHARE) * around;
            }
        }
        return sizes;
    }

    private static final class Means {
        private final Map<Integer, DoubleSummaryStatistics> byKey = new HashMap<>();

        void add(IntStream keys, double size) {
            keys.forEach(key -> byKey.computeIfAbsent(key, unseen -> new DoubleSummaryStatistics())
                    .accept(size));
        }

        /** Sorted, since the order of a sum of doubles changes its last bits. */
        double over(IntStream keys) {
            return keys.mapToObj(byKey::get)
                    .filter(Objects::nonNull)
                    .mapToDouble(DoubleSummaryStatistics::getAverage)
                    .sorted()
                    .average()
                    .orElse(0);
        }
    }

    private static double value(CapacityLedger market, IntStream lines) {
        return lines.mapToDouble(line -> value(market, line)).reduce(0, Double::sum);
    }

    private static double value(CapacityLedger market, int line) {
        BigInteger most = market.left(line);
        if (most == null) {
            return Double.POSITIVE_INFINITY;
        }
        int holding = market.holdingLimit(line);
        BigInteger funded = holding == CapacityLedger.NO_LIMIT ? most : most.min(market.left(holding));
        return market.index()
                .asset(market.index().hubOf(line))
                .unitPrice()
                .multiply(new BigDecimal(funded))
                .doubleValue();
    }
}
