package dev.kula.matching.explain;

import dev.kula.matching.Market;
import dev.kula.matching.Options;
import dev.kula.matching.Reason;
import dev.kula.matching.Swap;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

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
        CapacityLedger whole = CapacityLedger.of(market);
        MarketIndex index = whole.index();
        // The market names an unknown id in its error.
        List<Integer> asked =
                ids.stream().map(id -> index.offer(market.offer(id).id())).toList();
        Map<Boolean, List<Integer>> byTraded = asked.stream()
                .collect(Collectors.partitioningBy(
                        offer -> traded.contains(index.offer(offer).id())));
        Map<Integer, Reason> found =
                new HashMap<>(ReasonFinder.find(whole, byTraded.getOrDefault(false, List.of()), options));
        List<Integer> touched = byTraded.getOrDefault(true, List.of());
        if (!touched.isEmpty()) {
            CapacityLedger rest = whole.after(swaps);
            found.putAll(ReasonFinder.find(
                    rest,
                    touched.stream()
                            .filter(offer -> ReasonFinder.hasRoom(rest, offer))
                            .toList(),
                    options));
        }
        Map<String, Reason> ordered = new LinkedHashMap<>();
        asked.stream()
                .filter(found::containsKey)
                .forEach(offer -> ordered.put(index.offer(offer).id(), found.get(offer)));
        return Collections.unmodifiableMap(ordered);
    }
}
