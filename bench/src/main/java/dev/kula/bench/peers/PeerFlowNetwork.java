package dev.kula.bench.peers;

import dev.kula.bench.peers.IntegerMarket.LinesOfAsset;
import dev.kula.bench.peers.IntegerMarket.NumberedLine;
import dev.kula.matching.Market;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A market with no cap as a min-cost circulation. An offer is an arc, an asset is a hub where that is sound, a line has
 * a node only if its maximum binds, and what lies on no cycle is left out.
 */
record PeerFlowNetwork(int nodes, List<Arc> arcs) {
    /** A unit of flow adds {@code gain} to the value. The price, to be minimised, puts value first and cost second. */
    record Arc(int tail, int head, long capacity, long gain, long price) {}

    static PeerFlowNetwork of(Market market) {
        return new Builder(new IntegerMarket(market)).build().pruned();
    }

    private PeerFlowNetwork pruned() {
        int[] component = TarjanComponents.of(
                nodes,
                arcs.stream().mapToInt(Arc::tail).toArray(),
                arcs.stream().mapToInt(Arc::head).toArray());
        int[] fromOne = new int[nodes];
        int kept = 0;
        List<Arc> cyclic = new ArrayList<>();
        for (Arc arc : arcs) {
            if (component[arc.tail] == component[arc.head]) {
                if (fromOne[arc.tail] == 0) {
                    fromOne[arc.tail] = ++kept;
                }
                if (fromOne[arc.head] == 0) {
                    fromOne[arc.head] = ++kept;
                }
                cyclic.add(new Arc(fromOne[arc.tail] - 1, fromOne[arc.head] - 1, arc.capacity, arc.gain, arc.price));
            }
        }
        return new PeerFlowNetwork(kept, cyclic);
    }

    /** Offer i receives at node 2i and gives from node 2i + 1. */
    private static final class Builder {
        private final IntegerMarket book;
        private final long priceOfValue;
        private final boolean ranked;
        private final List<Arc> arcs = new ArrayList<>();
        private final Map<Integer, Integer> lineNodes = new HashMap<>();
        private int nodes;

        Builder(IntegerMarket book) {
            this.book = book;
            nodes = 2 * book.size();
            long[] dearest = new long[book.size()];
            book.pages()
                    .forEach(page -> page.wants()
                            .forEach(want -> dearest[want.offer()] = Math.max(dearest[want.offer()], want.cost())));
            long mostCost = 0;
            boolean anyRank = false;
            for (int offer = 0; offer < book.size(); offer++) {
                mostCost += dearest[offer] * book.capacity(offer);
                anyRank |= dearest[offer] > 1;
            }
            // With no priority scheme the cost follows from the trades, and small prices suit a scaling solver.
            ranked = anyRank;
            priceOfValue = ranked ? mostCost + 1 : 1;
        }

        PeerFlowNetwork build() {
            for (int offer = 0; offer < book.size(); offer++) {
                arcs.add(new Arc(2 * offer, 2 * offer + 1, book.capacity(offer), 0, 0));
            }
            for (LinesOfAsset page : book.pages()) {
                if (book.suitsHub(page)) {
                    int hub = nodes++;
                    page.gives().forEach(give -> arcs.add(new Arc(2 * give.offer() + 1, hub, give.max(), 0, 0)));
                    page.wants().forEach(want -> pay(hub, 2 * want.offer(), want.max(), want));
                } else {
                    book.forEachPair(
                            page,
                            (give, want) -> pay(
                                    page.wants().size() == 1 ? 2 * give.offer() + 1 : node(give, true),
                                    page.gives().size() == 1 ? 2 * want.offer() : node(want, false),
                                    Math.min(give.max(), want.max()),
                                    want));
                }
            }
            return new PeerFlowNetwork(nodes, arcs);
        }

        private void pay(int tail, int head, long capacity, NumberedLine want) {
            long price = (ranked ? want.cost() : 0) - Math.multiplyExact(want.gain(), priceOfValue);
            arcs.add(new Arc(tail, head, capacity, want.gain(), price));
        }

        private int node(NumberedLine line, boolean gives) {
            int own = 2 * line.offer() + (gives ? 1 : 0);
            if (!book.binds(line)) {
                return own;
            }
            return lineNodes.computeIfAbsent(line.number(), absent -> {
                int node = nodes++;
                arcs.add(new Arc(gives ? own : node, gives ? node : own, line.max(), 0, 0));
                return node;
            });
        }
    }
}
