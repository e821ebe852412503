package dev.kula.matching.flow;

import dev.kula.matching.graph.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The potentials, or prices, of the nodes. No step with room has a negative reduced cost under them. A step whose reduced cost is zero is called free, and a node that lacks flow is called short. */
final class NodePotentials {
    static final int UNREACHED = Integer.MAX_VALUE;

    /** By node: how many free steps lead from it to a node that is short, or {@link #UNREACHED}. */
    final int[] hops;

    /** The nodes that the last update reached, each after the node that its path leads to. */
    final int[] order;

    private final ResidualAdjacency adjacency;
    private final long[] excess;
    private final long[] cost;
    private final long[] price;
    private final int[] distance;
    private final long[] marks;

    /** By distance: nodes that wait to be scanned, and some that have since come nearer. */
    private final List<IntList> waiting = new ArrayList<>();

    private int reached;
    private long work;

    NodePotentials(ResidualAdjacency adjacency, long[] excess) {
        this.adjacency = adjacency;
        this.excess = excess;
        cost = new long[adjacency.to.length];
        price = new long[adjacency.nodes];
        distance = new int[adjacency.nodes];
        marks = new long[adjacency.nodes / Long.SIZE + 1];
        hops = new int[adjacency.nodes];
        order = new int[adjacency.nodes];
    }

    void setCost(int step, long value) {
        cost[step] = value;
        cost[adjacency.opposite[step]] = -value;
    }

    long reducedCost(int from, int step) {
        return cost[step] + price[adjacency.to[step]] - price[from];
    }

    void scaleUp(int bits) {
        Arrays.setAll(price, node -> price[node] << bits);
    }

    int reached() {
        return reached;
    }

    /** The steps that the last update examined. */
    long work() {
        return work;
    }

    /**
     * Raises prices until each node with an excess has a free path to one that is short: Dial's shortest paths,
     * backward from all of those at once.
     *
     * @return false if no excess is left
     */
    boolean update() {
        int unserved = 0;
        reached = 0;
        work = 0;
        Arrays.fill(hops, UNREACHED);
        // Nothing looks further than this in one update, which bounds the lists that wait.
        Arrays.fill(distance, adjacency.nodes);
        for (int node = 0; node < adjacency.nodes; node++) {
            if (excess[node] < 0) {
                distance[node] = 0;
                hops[node] = 0;
                order[reached++] = node;
            }
            unserved += excess[node] > 0 ? 1 : 0;
        }
        if (unserved == 0) {
            return false;
        }
        int level = 0;
        for (int scanned = 0; level < adjacency.nodes; admit(++level)) {
            while (scanned < reached) {
                sortFrom(scanned);
                for (int wave = reached; scanned < wave; scanned++) {
                    unserved -= excess[order[scanned]] > 0 ? 1 : 0;
                    scan(order[scanned], level);
                }
            }
            if (unserved == 0) {
                break;
            }
        }
        for (int node = 0; node < adjacency.nodes; node++) {
            price[node] += Math.min(distance[node], level);
            hops[node] = distance[node] > level ? UNREACHED : hops[node];
        }
        waiting.forEach(IntList::clear);
        return true;
    }

    /** Sorts a large batch of nodes before it is scanned, which avoids most cache misses. */
    private void sortFrom(int first) {
        if (reached - first < marks.length / 4) {
            return;
        }
        for (int at = first; at < reached; at++) {
            marks[order[at] / Long.SIZE] |= 1L << order[at];
        }
        for (int word = 0, at = first; word < marks.length; word++) {
            for (; marks[word] != 0; marks[word] &= marks[word] - 1) {
                order[at++] = word * Long.SIZE + Long.numberOfTrailingZeros(marks[word]);
            }
        }
    }

    private void admit(int level) {
        for (int at = 0; level < waiting.size() && at < waiting.get(level).size(); at++) {
            int node = waiting.get(level).get(at);
            if (distance[node] == level) {
                order[reached++] = node;
            }
        }
    }

    private void scan(int node, int level) {
        int end = adjacency.first[node + 1];
        long base = level + price[node];
        work += end - adjacency.first[node];
        for (int step = adjacency.first[node]; step < end; step++) {
            int other = adjacency.to[step];
            if (!adjacency.returnable[step] || distance[other] <= level) {
                continue;
            }
            long through = base - cost[step] - price[other];
            if (through < distance[other]) {
                distance[other] = (int) through;
                hops[other] = hops[node] + 1;
                if (through == level) {
                    order[reached++] = other;
                } else {
                    while (waiting.size() <= through) {
                        waiting.add(new IntList());
                    }
                    waiting.get((int) through).add(other);
                }
            }
        }
    }
}
