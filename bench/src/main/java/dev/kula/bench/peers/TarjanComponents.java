package dev.kula.bench.peers;

import java.util.Arrays;

/** Tarjan's strongly connected components, without recursion. An arc between two of them lies on no cycle. */
final class TarjanComponents {
    private static final int NONE = -1;

    private TarjanComponents() {}

    /** For each node, a number that it shares with just the nodes of its component. */
    static int[] of(int nodes, int[] tails, int[] heads) {
        int[] pending = filled(nodes);
        int[] sibling = new int[tails.length];
        for (int arc = 0; arc < tails.length; arc++) {
            sibling[arc] = pending[tails[arc]];
            pending[tails[arc]] = arc;
        }
        int[] component = filled(nodes);
        int[] place = filled(nodes);
        int[] parent = filled(nodes);
        int[] lowest = new int[nodes];
        int[] stack = new int[nodes];
        int height = 0;
        for (int root = 0; root < nodes; root++) {
            int node = place[root] == NONE ? root : NONE;
            while (node != NONE) {
                if (place[node] == NONE) {
                    place[node] = height;
                    lowest[node] = height;
                    stack[height++] = node;
                }
                int arc = pending[node];
                if (arc == NONE) {
                    while (lowest[node] == place[node] && height > place[node]) {
                        component[stack[--height]] = node;
                    }
                    node = parent[node];
                } else if (place[heads[arc]] == NONE) {
                    parent[heads[arc]] = node;
                    node = heads[arc];
                } else {
                    if (component[heads[arc]] == NONE) {
                        lowest[node] = Math.min(lowest[node], lowest[heads[arc]]);
                    }
                    pending[node] = sibling[arc];
                }
            }
        }
        return component;
    }

    private static int[] filled(int size) {
        int[] array = new int[size];
        Arrays.fill(array, NONE);
        return array;
    }
}
