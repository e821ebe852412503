package dev.kula.matching.flow;

import dev.kula.matching.graph.IntGroups;
import dev.kula.matching.graph.IntList;
import java.util.Arrays;

/** One half of a bidirectional breadth-first search, over the arcs of a {@link FlowSupportGraph} that still carry flow. */
final class BreadthFirstFrontier {
    static final int NOT_MET = -1;

    private final IntList near;
    private final int[] start;
    private final int[] end;
    private final int[] strandAt;
    private final int[] farAt;
    private final int[] placeOf;
    private final int[] seen;
    private final int[] via;
    private final int[] queue;
    private int search;
    private int scanned;
    private int size;
    private int width;

    /** Walks each strand from its near node to its far one. */
    BreadthFirstFrontier(int nodes, IntList near, IntList far) {
        this.near = near;
        int[] keys = new int[near.size()];
        Arrays.setAll(keys, near::get);
        IntGroups groups = new IntGroups(nodes, keys);
        start = groups.start;
        end = Arrays.copyOfRange(start, 1, nodes + 1);
        strandAt = groups.members;
        farAt = new int[keys.length];
        placeOf = new int[keys.length];
        for (int at = 0; at < keys.length; at++) {
            farAt[at] = far.get(strandAt[at]);
            placeOf[strandAt[at]] = at;
        }
        seen = new int[nodes];
        via = new int[nodes];
        queue = new int[nodes];
    }

    void remove(int strand) {
        int at = placeOf[strand];
        int last = --end[near.get(strand)];
        strandAt[at] = strandAt[last];
        farAt[at] = farAt[last];
        placeOf[strandAt[at]] = at;
    }

    void restart(int root) {
        seen[root] = ++search;
        via[root] = -1;
        queue[0] = root;
        scanned = 0;
        size = 1;
        width = end[root] - start[root];
    }

    /** How many strands the next level would examine. */
    int width() {
        return width;
    }

    /** Goes one level further, and returns the first node that the other half has seen, or {@link #NOT_MET}. */
    int advance(BreadthFirstFrontier other) {
        width = 0;
        for (int level = size; scanned < level; scanned++) {
            int node = queue[scanned];
            for (int at = start[node], stop = end[node]; at < stop; at++) {
                int far = farAt[at];
                if (seen[far] != search) {
                    seen[far] = search;
                    via[far] = at;
                    if (other.seen[far] == search) {
                        return far;
                    }
                    queue[size++] = far;
                    width += end[far] - start[far];
                }
            }
        }
        return NOT_MET;
    }

    /** Adds the strands that lead from a node back to the root. */
    void trace(int from, IntList path) {
        for (int node = from; via[node] >= 0; node = near.get(strandAt[via[node]])) {
            path.add(strandAt[via[node]]);
        }
    }
}
