package dev.kula.matching.explain;

import dev.kula.matching.Asset;
import dev.kula.matching.Holding;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Who is on one side of each asset. Two owners are enough to know that every owner has another. */
final class Partners {
    private final Map<String, String> firstOwner = new HashMap<>();
    private final Set<String> withSeveralOwners = new HashSet<>();
    private final Set<Holding> relays = new HashSet<>();

    Partners(Market open, Function<Offer, List<? extends Line>> side) {
        for (Offer offer : open.offers()) {
            for (Line line : side.apply(offer)) {
                if (Asset.isRelay(line.asset())) {
                    relays.add(new Holding(offer.owner(), line.asset()));
                } else if (!firstOwner
                        .computeIfAbsent(line.asset(), asset -> offer.owner())
                        .equals(offer.owner())) {
                    withSeveralOwners.add(line.asset());
                }
            }
        }
    }

    boolean existFor(String owner, List<? extends Line> lines) {
        return lines.stream()
                .map(Line::asset)
                .anyMatch(asset -> Asset.isRelay(asset)
                        ? relays.contains(new Holding(owner, asset))
                        : withSeveralOwners.contains(asset)
                                || !firstOwner.getOrDefault(asset, owner).equals(owner));
    }
}
