package dev.kula.matching.explain;

import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Reason;
import dev.kula.matching.Swap;
import dev.kula.matching.strategy.Leftovers;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An offer that traded nothing is judged in the whole market, where it may have lost its partners to others. The rest
 * of a partly filled one is judged in what the swaps leave, since it may have used its partners up itself.
 */
public final class UnfilledOfferExplainer {
    private UnfilledOfferExplainer() {}

    public static Map<String, Reason> explain(
            Market market, List<Swap> swaps, Options options, Collection<String> ids) {
        Set<String> traded = new HashSet<>();
        swaps.forEach(swap -> swap.legs().forEach(leg -> traded.add(leg.from())));
        Map<String, Reason> found = new HashMap<>();
        List<Offer> untouched = ids.stream()
                .filter(id -> !traded.contains(id))
                .map(market::offer)
                .toList();
        found.putAll(ReasonFinder.into(market, untouched, options));
        if (untouched.size() < ids.size()) {
            Market left = Leftovers.of(market, swaps);
            List<Offer> partly = ids.stream()
                    .filter(traded::contains)
                    .map(left::offer)
                    .filter(OpenOffers::hasRoom)
                    .toList();
            found.putAll(ReasonFinder.into(left, partly, options));
        }
        Map<String, Reason> ordered = new LinkedHashMap<>();
        ids.stream().filter(found::containsKey).forEach(id -> ordered.put(id, found.get(id)));
        return Collections.unmodifiableMap(ordered);
    }
}
