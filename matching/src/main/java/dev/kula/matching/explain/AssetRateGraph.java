package dev.kula.matching.explain;

import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The market seen from its assets: a hub for each, and an arc wherever offers turn one into another. */
final class AssetRateGraph {
    /** All the moves from one hub to another, best rate first. */
    record Arc(int from, int to, List<RingStep> moves) {
        double gain() {
            return moves.getFirst().gain();
        }
    }

    private record Ends(int from, int to) {}

    private final Map<Object, Integer> hubs = new HashMap<>();
    private final BitSet relays = new BitSet();
    private final List<List<Arc>> leaving = new ArrayList<>();
    private final List<List<Arc>> entering = new ArrayList<>();

    private final Map<String, Double> sizeable = new HashMap<>();
    private final ToDoubleFunction<String> sizeableOf;

    AssetRateGraph(Market open, ToDoubleFunction<String> sizeableOf) {
        this.sizeableOf = sizeableOf;
        Map<Ends, List<RingStep>> moves = new LinkedHashMap<>();
        for (Offer offer : open.offers()) {
            for (Want want : offer.wants()) {
                for (Give give : offer.gives()) {
                    moves.computeIfAbsent(new Ends(hub(offer, want), hub(offer, give)), ends -> new ArrayList<>(1))
                            .add(move(offer, want, give));
                }
            }
        }
        moves.forEach((ends, parallel) -> {
            parallel.sort(Comparator.comparingDouble(RingStep::gain).reversed());
            var arc = new Arc(ends.from, ends.to, parallel);
            leaving.get(ends.from).add(arc);
            entering.get(ends.to).add(arc);
        });
    }

    int size() {
        return hubs.size();
    }

    /** A relay has a hub for each owner that names it. */
    int hub(Offer offer, Line line) {
        boolean relay = Asset.isRelay(line.asset());
        return hubs.computeIfAbsent(relay ? new Holding(offer.owner(), line.asset()) : line.asset(), key -> {
            relays.set(leaving.size(), relay);
            leaving.add(new ArrayList<>());
            entering.add(new ArrayList<>());
            return leaving.size() - 1;
        });
    }

    /** What a leg at the hub counts toward the cap. */
    int legs(int hub) {
        return relays.get(hub) ? 0 : 1;
    }

    RingStep move(Offer offer, Want want, Give give) {
        return RingStep.of(offer, want, give, sizeable.computeIfAbsent(give.asset(), sizeableOf::applyAsDouble));
    }

    List<Arc> leaving(int hub) {
        return leaving.get(hub);
    }

    List<Arc> entering(int hub) {
        return entering.get(hub);
    }

    boolean links(Offer giver, Offer taker, int hub) {
        return relays.get(hub)
                || (!giver.owner().equals(taker.owner())
                        && giver.dealsWith(taker.owner())
                        && taker.dealsWith(giver.owner()));
    }
}
