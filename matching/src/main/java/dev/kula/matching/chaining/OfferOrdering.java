package dev.kula.matching.chaining;

import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The order in which offers are served, as roots and within a scan. */
final class OfferOrdering {
    private OfferOrdering() {}

    /** By stated priority, then by the rule, then at random. Ids play no part, since an owner could choose an id that wins. */
    static int[] of(CapacityLedger market, PriorityRule rule, Random random) {
        MarketIndex index = market.index();
        double[] scores = switch (rule) {
            case STATED -> new double[index.offers()];
            case CAPACITY -> OfferSizes.of(market);
            case SMOOTHED -> OfferSizes.smoothed(market);
            // Dividing by an exponential variate draws each next offer with a chance in proportion to its size.
            case PROBABILISTIC ->
                Arrays.stream(OfferSizes.of(market))
                        .map(size -> size / -StrictMath.log(random.nextDouble()))
                        .toArray();
        };
        List<Integer> places =
                new ArrayList<>(IntStream.range(0, index.offers()).boxed().toList());
        Collections.shuffle(places, random);
        places.sort(
                Comparator.<Integer>comparingLong(place -> index.offer(place).priority())
                        .thenComparingDouble(place -> scores[place])
                        .reversed());
        return places.stream().mapToInt(Integer::intValue).toArray();
    }
}
