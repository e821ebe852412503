package dev.kula.matching.chaining;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** How much value each offer can move, at reference prices, in the order of the market's offers. */
final class OfferSizes {
    private static final int SMOOTHING_ROUNDS = 2;
    private static final double OWN_SHARE = 0.75;

    private OfferSizes() {}

    /** The lesser of what the offer can give and what it can receive. */
    static double[] of(Market market) {
        return market.offers().stream()
                .mapToDouble(
                        offer -> Math.min(value(market, offer, offer.gives()), value(market, offer, offer.wants())))
                .toArray();
    }

    /** Neighbours are the offers of named counterparties, or else those on the other side of an offer's assets. */
    static double[] smoothed(Market market) {
        List<Offer> offers = market.offers();
        double[] sizes = of(market);
        for (int round = 0; round < SMOOTHING_ROUNDS; round++) {
            var byOwner = new Means();
            var giving = new Means();
            var wanting = new Means();
            for (int at = 0; at < sizes.length; at++) {
                Offer offer = offers.get(at);
                byOwner.add(Stream.of(offer.owner()), sizes[at]);
                giving.add(assets(offer.gives()), sizes[at]);
                wanting.add(assets(offer.wants()), sizes[at]);
            }
            for (int at = 0; at < sizes.length; at++) {
                Offer offer = offers.get(at);
                Set<String> owners = offer.counterparties();
                double around = owners == null
                        ? (wanting.over(assets(offer.gives())) + giving.over(assets(offer.wants()))) / 2
                        : byOwner.over(owners.stream());
                sizes[at] = OWN_SHARE * sizes[at] + (1 - OWN_SHARE) * around;
            }
        }
        return sizes;
    }

    private static final class Means {
        private final Map<String, DoubleSummaryStatistics> byName = new HashMap<>();

        void add(Stream<String> names, double size) {
            names.forEach(name -> byName.computeIfAbsent(name, key -> new DoubleSummaryStatistics())
                    .accept(size));
        }

        /** Sorted, since the order of a sum of doubles changes its last bits. */
        double over(Stream<String> names) {
            return names.map(byName::get)
                    .filter(Objects::nonNull)
                    .mapToDouble(DoubleSummaryStatistics::getAverage)
                    .sorted()
                    .average()
                    .orElse(0);
        }
    }

    private static Stream<String> assets(List<? extends Line> lines) {
        return lines.stream().map(Line::asset);
    }

    private static double value(Market market, Offer offer, List<? extends Line> lines) {
        double value = 0;
        for (Line line : lines) {
            BigInteger most = line instanceof Give give ? funded(market, offer, give) : line.max();
            if (most == null) {
                return Double.POSITIVE_INFINITY;
            }
            value += market.asset(line.asset())
                    .unitPrice()
                    .multiply(new BigDecimal(most))
                    .doubleValue();
        }
        return value;
    }

    private static BigInteger funded(Market market, Offer offer, Give give) {
        Map<Holding, BigInteger> holdings = market.holdings();
        return holdings == null || Asset.isRelay(give.asset())
                ? give.max()
                : give.max().min(holdings.getOrDefault(new Holding(offer.owner(), give.asset()), BigInteger.ZERO));
    }
}
