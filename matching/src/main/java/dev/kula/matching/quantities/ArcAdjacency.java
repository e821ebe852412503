package dev.kula.matching.quantities;

import dev.kula.matching.graph.IntGroups;
import java.util.Arrays;

/** Arcs grouped by the offer or hub that they touch. Those of a node run from {@code first[node]} to the next node's. */
final class ArcAdjacency {
    final int[] first;
    /** By arc: its line, and the hub or offer at its far end. */
    final int[] line;

    final int[] far;

    /** Groups the chosen arcs, which index the other arrays. */
    ArcAdjacency(int nodes, int[] chosen, int[] nodeOf, int[] lineOf, int[] endOf) {
        IntGroups groups = new IntGroups(
                nodes, Arrays.stream(chosen).map(arc -> nodeOf[arc]).toArray());
        first = groups.start;
        line = Arrays.stream(groups.members).map(at -> lineOf[chosen[at]]).toArray();
        far = Arrays.stream(groups.members).map(at -> endOf[chosen[at]]).toArray();
    }

    int count(int node) {
        return first[node + 1] - first[node];
    }
}
