package dev.kula.matching.items;

import dev.kula.matching.graph.IntList;
import java.util.Optional;

/** Every ring within the cap, each listed once, under its lowest node. */
final class RingEnumeration {
    private static final int MOST_RINGS = 200_000;
    private static final int MOST_STEPS = 10_000_000;

    /** Where each node's rings begin, and after the last node's, their number. */
    final IntList firstOfNode = new IntList();
    /** Where each ring's resources begin, and after the last ring's, their number. */
    final IntList firstResource = new IntList();

    final IntList resources = new IntList();
    final long[] value = new long[MOST_RINGS];

    private final ItemMarket market;
    private final boolean[] onPath;
    private final int[] path;
    private int steps;

    private RingEnumeration(ItemMarket market) {
        this.market = market;
        onPath = new boolean[market.graph.nodes()];
        path = new int[market.cap];
    }

    /** Empty if there are too many. */
    static Optional<RingEnumeration> of(ItemMarket market) {
        RingEnumeration rings = new RingEnumeration(market);
        for (int root = 0; root < market.graph.nodes(); root++) {
            rings.firstOfNode.add(rings.firstResource.size());
            if (!rings.extend(root, root, 0)) {
                return Optional.empty();
            }
        }
        rings.firstOfNode.add(rings.firstResource.size());
        rings.firstResource.add(rings.resources.size());
        return Optional.of(rings);
    }

    private boolean extend(int root, int node, int depth) {
        boolean withinLimits = true;
        onPath[node] = true;
        for (int arc = market.graph.start()[node];
                withinLimits && arc < market.graph.start()[node + 1];
                arc++) {
            int next = market.graph.head()[arc];
            path[depth] = arc;
            if (++steps > MOST_STEPS || firstResource.size() == MOST_RINGS) {
                withinLimits = false;
            } else if (next == root) {
                add(depth + 1);
            } else if (next > root && !onPath[next] && market.distanceTo[root][next] < market.cap - depth) {
                withinLimits = extend(root, next, depth + 1);
            }
        }
        onPath[node] = false;
        return withinLimits;
    }

    /** A ring that uses one relay twice is listed too. It cannot be packed, and a bound that allows it still holds. */
    private void add(int length) {
        int ring = firstResource.size();
        firstResource.add(resources.size());
        for (int step = 0; step < length; step++) {
            value[ring] += market.value[path[step]];
            resources.add(market.tail[path[step]]);
            for (int relay : market.relays[path[step]]) {
                resources.add(relay);
            }
        }
    }
}
