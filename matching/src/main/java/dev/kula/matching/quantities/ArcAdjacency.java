package dev.kula.matching.quantities;

/** Arcs grouped by the offer or hub that they touch. Each has a line, and the hub or offer at its far end. */
final class ArcAdjacency {
    private final int[] first;
    private final int[] lines;
    private final int[] ends;

    /** Groups the chosen arcs, which index the other arrays. */
    ArcAdjacency(int nodes, int[] chosen, int[] nodeOf, int[] lineOf, int[] endOf) {
        first = new int[nodes + 1];
        lines = new int[chosen.length];
        ends = new int[chosen.length];
        for (int arc : chosen) {
            first[nodeOf[arc] + 1]++;
        }
        for (int node = 0; node < nodes; node++) {
            first[node + 1] += first[node];
        }
        int[] next = first.clone();
        for (int arc : chosen) {
            int place = next[nodeOf[arc]]++;
            lines[place] = lineOf[arc];
            ends[place] = endOf[arc];
        }
    }

    int first(int node) {
        return first[node];
    }

    int end(int node) {
        return first[node + 1];
    }

    int count(int node) {
        return first[node + 1] - first[node];
    }

    int line(int arc) {
        return lines[arc];
    }

    int far(int arc) {
        return ends[arc];
    }
}
