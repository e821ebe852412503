package dev.kula.matching.items;

/** Who would take whose item. An arc runs from the taker to the giver, because a search that way has fewer branches: most wanted items are already in a ring. Arcs are numbered by taker, from {@code start[node]} on. */
record WantGraph(int[] start, int[] head) {
    int nodes() {
        return start.length - 1;
    }

    int arcs() {
        return head.length;
    }

    WantGraph reversed() {
        int[] reverseStart = new int[start.length];
        for (int giver : head) {
            reverseStart[giver + 1]++;
        }
        for (int node = 0; node < nodes(); node++) {
            reverseStart[node + 1] += reverseStart[node];
        }
        int[] next = reverseStart.clone();
        int[] tails = new int[head.length];
        for (int node = 0; node < nodes(); node++) {
            for (int arc = start[node]; arc < start[node + 1]; arc++) {
                tails[next[head[arc]]++] = node;
            }
        }
        return new WantGraph(reverseStart, tails);
    }
}
