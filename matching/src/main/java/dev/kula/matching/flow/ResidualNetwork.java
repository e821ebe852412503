package dev.kula.matching.flow;

import dev.kula.matching.graph.StrongComponents;
import java.util.Arrays;

/** Arcs of the network whose flow may still change, each with the room it has either way. */
final class ResidualNetwork {
    final int nodes;

    /** The arcs' numbers in the network. */
    final int[] arc;

    final int[] tail;
    final int[] head;

    /** How far the flow may rise. */
    final long[] room;

    /** How far it may fall. */
    final long[] flow;

    private ResidualNetwork(int nodes, int[] arc, int[] tail, int[] head, long[] room, long[] flow) {
        this.nodes = nodes;
        this.arc = arc;
        this.tail = tail;
        this.head = head;
        this.room = room;
        this.flow = flow;
    }

    /** The arcs that lie on some cycle, with no flow yet. */
    static ResidualNetwork of(FlowNetwork network) {
        int[] all = new int[network.arcs()];
        Arrays.setAll(all, arc -> arc);
        return new ResidualNetwork(
                        network.nodes(), all, network.tail, network.head, network.capacity, new long[all.length])
                .onCycles(new long[all.length]);
    }

    int size() {
        return arc.length;
    }

    /** Keeps the arcs of zero reduced cost that lie on a cycle of such arcs. An equally good flow can differ only on those. */
    ResidualNetwork onCycles(long[] reducedCost) {
        int[] component = components(reducedCost);
        int[] kept = new int[size()];
        int[] number = new int[nodes + 1];
        int count = 0;
        for (int at = 0; at < kept.length; at++) {
            if (reducedCost[at] == 0 && (room[at] | flow[at]) != 0 && component[tail[at]] == component[head[at]]) {
                kept[count++] = at;
                number[tail[at] + 1] = 1;
                number[head[at] + 1] = 1;
            }
        }
        for (int node = 0; node < nodes; node++) {
            number[node + 1] += number[node];
        }
        ResidualNetwork part = new ResidualNetwork(
                number[nodes], new int[count], new int[count], new int[count], new long[count], new long[count]);
        for (int to = 0; to < count; to++) {
            int at = kept[to];
            part.arc[to] = arc[at];
            part.tail[to] = number[tail[at]];
            part.head[to] = number[head[at]];
            part.room[to] = room[at];
            part.flow[to] = flow[at];
        }
        return part;
    }

    /** Searches against the arcs' direction, since the arcs into one node tend to be numbered together. */
    private int[] components(long[] reducedCost) {
        int[] start = new int[nodes + 1];
        for (int at = 0; at < size(); at++) {
            if (reducedCost[at] == 0) {
                start[head[at]] += room[at] == 0 ? 0 : 1;
                if (flow[at] != 0) {
                    start[tail[at]]++;
                }
            }
        }
        for (int node = 0; node < nodes; node++) {
            start[node + 1] += start[node];
        }
        int[] predecessors = new int[start[nodes]];
        for (int at = 0; at < size(); at++) {
            if (reducedCost[at] == 0 && room[at] != 0) {
                predecessors[--start[head[at]]] = tail[at];
            }
            if (reducedCost[at] == 0 && flow[at] != 0) {
                predecessors[--start[tail[at]]] = head[at];
            }
        }
        return StrongComponents.of(start, predecessors);
    }
}
