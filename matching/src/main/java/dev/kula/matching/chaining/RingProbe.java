package dev.kula.matching.chaining;

import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Chaining's scan with no breakthrough: it shows rings and sends nothing, so every root sees the same market. */
public final class RingProbe {
    private final ChainingNetwork network;
    private final TwoWayRingScan search;
    private final Map<String, Integer> places = new HashMap<>();
    private Predicate<List<Passage>> enough = ring -> true;

    public RingProbe(Market market, int maxLegs) {
        network = new ChainingNetwork(market.offers(), false);
        var unused = new Capacities(market, network); // It sets the lines' limits.
        network.prune();
        market.offers().forEach(offer -> places.put(offer.id(), places.size()));
        search = new TwoWayRingScan(network, ScanDirection.TWO_WAY, maxLegs, ring -> enough.test(passages(ring)));
    }

    /**
     * Shows rings through an offer, shortest first, until one is enough. With rates or minimums it may miss some.
     *
     * @return false if a cycle of relays may have hidden rings as well
     */
    public boolean scan(Offer root, Predicate<List<Passage>> isEnough) {
        int place = Objects.requireNonNull(places.get(root.id()));
        if (!network.isOpen(place)) {
            return true;
        }
        enough = isEnough;
        search.run(place);
        return !search.metRelayCycle();
    }

    /** Steps spent in all scans so far. */
    public long work() {
        return search.linksTried();
    }

    private List<Passage> passages(Ring ring) {
        List<Passage> passages = new ArrayList<>();
        Ring.Link in = ring.links().getLast();
        for (Ring.Link out : ring.links()) {
            passages.add(new Passage(
                    network.offer(network.gives().offer(out.give())),
                    network.wants().line(in.want()),
                    network.gives().line(out.give())));
            in = out;
        }
        return passages;
    }
}
