package dev.kula.matching.flow;

import dev.kula.matching.graph.IntGroups;
import java.util.Arrays;

/** Turns the unbalanced flows of a solver that ran out of time into a valid circulation. */
final class PartialFlowRepair {
    private PartialFlowRepair() {}

    /** Lowers flows that are out of balance to a circulation: it walks along them, and keeps each cycle it closes. */
    static void keepCycles(ResidualNetwork open) {
        long[] left = open.flow.clone();
        Arrays.fill(open.flow, 0);
        IntGroups exits = new IntGroups(open.nodes, open.tail);
        int[] next = exits.start.clone();
        int[] path = new int[open.nodes];
        int[] place = new int[open.nodes];
        Arrays.fill(place, -1);
        for (int root = 0; root < open.nodes; root++) {
            int depth = 0;
            while (depth > 0 || next[root] < exits.start[root + 1]) {
                int node = depth == 0 ? root : open.head[path[depth - 1]];
                place[node] = depth;
                if (next[node] == exits.start[node + 1]) {
                    place[node] = -1;
                    left[path[--depth]] = 0;
                    continue;
                }
                int arc = exits.members[next[node]];
                if (left[arc] == 0) {
                    next[node]++;
                    continue;
                }
                path[depth++] = arc;
                int closesAt = place[open.head[arc]];
                if (closesAt >= 0) {
                    long amount = Arrays.stream(path, closesAt, depth)
                            .mapToLong(on -> left[on])
                            .min()
                            .orElseThrow();
                    while (depth > closesAt) {
                        int on = path[--depth];
                        left[on] -= amount;
                        open.flow[on] += amount;
                        place[open.tail[on]] = -1;
                    }
                }
            }
            place[root] = -1;
        }
    }
}
