package dev.kula.matching.explain;

import dev.kula.matching.Asset;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The market seen from its hubs, with an arc wherever offers turn one asset into another. */
final class AssetRateGraph {
    /** All the steps from one hub to another, best rate first. */
    record HubArc(int from, int to, List<RingStep> steps) {
        double gain() {
            return steps.getFirst().gain();
        }
    }

    private record HubPair(int from, int to) {}

    final MarketIndex index;
    private final CapacityLedger market;
    private final List<List<HubArc>> leaving = new ArrayList<>();
    private final List<List<HubArc>> entering = new ArrayList<>();
    private final double[] sizeable;

    AssetRateGraph(CapacityLedger market, ToDoubleFunction<Asset> sizeableOf) {
        this.market = market;
        index = market.index();
        sizeable = new double[index.hubs()];
        for (int hub = 0; hub < index.hubs(); hub++) {
            sizeable[hub] = sizeableOf.applyAsDouble(index.asset(hub));
            leaving.add(new ArrayList<>());
            entering.add(new ArrayList<>());
        }
        Map<HubPair, List<RingStep>> steps = new LinkedHashMap<>();
        IntStream.range(0, index.offers())
                .flatMap(index::wants)
                .boxed()
                .flatMap(want -> stepsFrom(want).stream())
                .forEach(step -> steps.computeIfAbsent(
                                new HubPair(index.hubOf(step.want()), index.hubOf(step.give())),
                                unseen -> new ArrayList<>(1))
                        .add(step));
        steps.forEach((ends, parallel) -> {
            parallel.sort(Comparator.comparingDouble(RingStep::gain).reversed());
            var arc = new HubArc(ends.from, ends.to, parallel);
            leaving.get(ends.from).add(arc);
            entering.get(ends.to).add(arc);
        });
    }

    /** The steps from a want to each give of its offer. */
    List<RingStep> stepsFrom(int want) {
        return index.gives(index.offerOf(want))
                .mapToObj(give -> RingStep.of(market, want, give, sizeable[index.hubOf(give)]))
                .toList();
    }

    List<HubArc> leaving(int hub) {
        return leaving.get(hub);
    }

    List<HubArc> entering(int hub) {
        return entering.get(hub);
    }
}
