package dev.kula.matching.items;

import dev.kula.matching.Swap;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Cuts the long rings of an optimum with no cap into stretches that each close by an arc back to their start. Under a
 * high cap most stretches can, and little is lost.
 */
final class LongRingCutter {
    private final ItemMarket market;
    private final ItemPacking packing;

    private LongRingCutter(ItemMarket market) {
        this.market = market;
        this.packing = new ItemPacking(market);
    }

    static ItemPacking.Snapshot through(ItemMarket market, List<Swap> rings) {
        LongRingCutter shortcuts = new LongRingCutter(market);
        Map<String, Integer> nodeOf = market.nodesByOffer();
        for (Swap ring : rings) {
            // Items move against the arcs.
            shortcuts.cut(ring.lockedLegs().reversed().stream()
                    .map(leg -> nodeOf.get(leg.from()))
                    .filter(Objects::nonNull)
                    .mapToInt(Integer::intValue)
                    .toArray());
        }
        return shortcuts.packing.snapshot();
    }

    /** {@code covered[end]} is the most nodes before {@code end} that stretches can cover, the last from {@code from[end]}. */
    private void cut(int[] nodes) {
        int[] covered = new int[nodes.length + 1];
        int[] from = new int[nodes.length + 1];
        int unbrokenFrom = 0;
        for (int end = 1; end <= nodes.length; end++) {
            if (end > 1 && freeArc(nodes[end - 2], nodes[end - 1]) < 0) {
                unbrokenFrom = end - 1;
            }
            covered[end] = covered[end - 1];
            from[end] = end - 1;
            for (int first = end - 2; first >= Math.max(unbrokenFrom, end - market.cap); first--) {
                if (covered[first] + end - first > covered[end] && freeArc(nodes[end - 1], nodes[first]) >= 0) {
                    covered[end] = covered[first] + end - first;
                    from[end] = first;
                }
            }
        }
        for (int end = nodes.length; end > 0; end = from[end]) {
            close(Arrays.copyOfRange(nodes, from[end], end));
        }
    }

    private void close(int[] stretch) {
        int[] arcs = new int[stretch.length];
        Arrays.setAll(arcs, step -> freeArc(stretch[step], stretch[(step + 1) % stretch.length]));
        if (Arrays.stream(arcs).allMatch(arc -> arc >= 0)) {
            int[] relays = Arrays.stream(arcs)
                    .flatMap(arc -> Arrays.stream(market.relays[arc]))
                    .toArray();
            if (Arrays.stream(relays).distinct().count() == relays.length) {
                packing.add(arcs, arcs.length);
            }
        }
    }

    private int freeArc(int taker, int giver) {
        for (int arc = market.graph.start()[taker]; arc < market.graph.start()[taker + 1]; arc++) {
            if (market.graph.head()[arc] == giver
                    && Arrays.stream(market.relays[arc]).allMatch(relay -> packing.ringOf[relay] == ItemPacking.FREE)) {
                return arc;
            }
        }
        return -1;
    }
}
