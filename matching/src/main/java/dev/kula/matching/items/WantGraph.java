package dev.kula.matching.items;

import dev.kula.matching.graph.IntGroups;
import java.util.Arrays;

/** Who would take whose item. An arc runs from the taker to the giver, because a search that way has fewer branches: most wanted items are already in a ring. Arcs are numbered by taker, from {@code start[node]} on. */
record WantGraph(int[] start, int[] head) {
    int nodes() {
        return start.length - 1;
    }

    int arcs() {
        return head.length;
    }

    WantGraph reversed() {
        int[] tail = new int[head.length];
        for (int node = 0; node < nodes(); node++) {
            Arrays.fill(tail, start[node], start[node + 1], node);
        }
        IntGroups byGiver = new IntGroups(nodes(), head);
        return new WantGraph(
                byGiver.start,
                Arrays.stream(byGiver.members).map(arc -> tail[arc]).toArray());
    }
}
