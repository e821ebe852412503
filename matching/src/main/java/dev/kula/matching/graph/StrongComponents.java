package dev.kula.matching.graph;

import java.util.Arrays;

/** Strongly connected components, by Tarjan's algorithm, with no recursion. */
public final class StrongComponents {
    private StrongComponents() {}

    /** Gives two nodes the same number if each reaches the other. A node's successors start at {@code start[node]}. */
    public static int[] of(int[] start, int[] successors) {
        int nodes = start.length - 1;
        int[] low = new int[nodes];
        int[] next = Arrays.copyOf(start, nodes);
        int[] entered = new int[nodes];
        int[] path = new int[nodes];
        int[] open = new int[nodes];
        int opened = 0;
        for (int root = 0; root < nodes; root++) {
            int depth = low[root] == 0 ? 0 : -1;
            path[0] = root;
            while (depth >= 0) {
                int node = path[depth];
                if (low[node] == 0) {
                    open[opened++] = node;
                    low[node] = opened;
                    entered[node] = opened;
                }
                int at = next[node];
                int least = low[node];
                for (; at < start[node + 1] && low[successors[at]] != 0; at++) {
                    least = Math.min(least, low[successors[at]]);
                }
                next[node] = at;
                low[node] = least;
                if (at < start[node + 1]) {
                    path[++depth] = successors[at];
                    continue;
                }
                depth--;
                while (least == entered[node] && opened >= least) {
                    // Above the number of any open node, so that a closed component lowers none.
                    low[open[--opened]] = Integer.MAX_VALUE - node;
                }
            }
        }
        return low;
    }
}
