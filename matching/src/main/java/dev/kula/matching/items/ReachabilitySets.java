package dev.kula.matching.items;

import java.util.Arrays;

/** For each node, the set of nodes within some number of arcs of it. It grows by one arc at a time, 64 nodes a word. */
final class ReachabilitySets {
    private final WantGraph graph;
    private long[][] within;
    private long[][] before;

    ReachabilitySets(WantGraph graph) {
        this.graph = graph;
        int words = (graph.nodes() + 63) / 64;
        within = new long[graph.nodes()][words];
        before = new long[graph.nodes()][words];
        for (int node = 0; node < graph.nodes(); node++) {
            within[node][node >> 6] = 1L << node;
            for (int arc = graph.start()[node]; arc < graph.start()[node + 1]; arc++) {
                within[node][graph.head()[arc] >> 6] |= 1L << graph.head()[arc];
            }
        }
    }

    /** Starts at one arc, and stops early where nothing more can be reached. */
    static ReachabilitySets within(WantGraph graph, int arcs) {
        ReachabilitySets reach = new ReachabilitySets(graph);
        int reached = 1;
        while (reached < arcs && reach.grow()) {
            reached++;
        }
        return reach;
    }

    /** {@code [root][node]} is the fewest arcs from a node to the root, or 127 where that is more or there is no way. */
    static byte[][] distancesTo(WantGraph graph, int mostArcs) {
        ReachabilitySets reach = new ReachabilitySets(graph.reversed());
        byte[][] distances = new byte[graph.nodes()][graph.nodes()];
        for (byte[] row : distances) {
            Arrays.fill(row, Byte.MAX_VALUE);
        }
        int arcs = 1;
        do {
            for (int root = 0; root < graph.nodes(); root++) {
                for (int word = 0; word < reach.within[root].length; word++) {
                    for (long fresh = reach.within[root][word] & ~reach.before[root][word];
                            fresh != 0;
                            fresh &= fresh - 1) {
                        distances[root][word * 64 + Long.numberOfTrailingZeros(fresh)] = (byte) arcs;
                    }
                }
                distances[root][root] = 0;
            }
        } while (++arcs <= Math.min(mostArcs, Byte.MAX_VALUE - 1) && reach.grow());
        return distances;
    }

    boolean leads(int from, int to) {
        return (within[from][to >> 6] & (1L << to)) != 0;
    }

    private boolean grow() {
        long[][] next = before;
        before = within;
        within = next;
        boolean grew = false;
        for (int node = 0; node < graph.nodes(); node++) {
            long[] row = within[node];
            System.arraycopy(before[node], 0, row, 0, row.length);
            for (int arc = graph.start()[node]; arc < graph.start()[node + 1]; arc++) {
                long[] further = before[graph.head()[arc]];
                for (int word = 0; word < row.length; word++) {
                    row[word] |= further[word];
                }
            }
            grew = grew || !Arrays.equals(row, before[node]);
        }
        return grew;
    }
}
