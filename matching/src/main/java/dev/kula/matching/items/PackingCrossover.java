package dev.kula.matching.items;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Combines two packings. Their rings fall into groups that share no resource, and each group is taken from the packing that does better in it. */
final class PackingCrossover {
    private final ItemMarket market;
    private final int[] parent;

    private PackingCrossover(ItemMarket market) {
        this.market = market;
        this.parent = IntStream.range(0, market.resources).toArray();
    }

    /** Returns each node's arc in a packing that is worth at least as much as either. */
    static int[] of(ItemMarket market, int[] first, int[] second) {
        PackingCrossover parts = new PackingCrossover(market);
        parts.join(first);
        parts.join(second);
        long[] valueLead = new long[market.resources];
        double[] meritLead = new double[market.resources];
        parts.add(first, 1, valueLead, meritLead);
        parts.add(second, -1, valueLead, meritLead);
        int[] child = new int[first.length];
        Arrays.setAll(child, node -> {
            int part = parts.find(node);
            return valueLead[part] > 0 || (valueLead[part] == 0 && meritLead[part] >= 0) ? first[node] : second[node];
        });
        return child;
    }

    private void join(int[] arcOf) {
        for (int arc : arcOf) {
            if (arc != ItemPacking.FREE) {
                int part = find(market.tail[arc]);
                parent[find(market.graph.head()[arc])] = part;
                for (int relay : market.relays[arc]) {
                    parent[find(relay)] = part;
                }
            }
        }
    }

    private void add(int[] arcOf, int sign, long[] value, double[] merit) {
        for (int arc : arcOf) {
            if (arc != ItemPacking.FREE) {
                int part = find(market.tail[arc]);
                value[part] += sign * market.value[arc];
                merit[part] += sign * market.merit[arc];
            }
        }
    }

    private int find(int resource) {
        int at = resource;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }
}
