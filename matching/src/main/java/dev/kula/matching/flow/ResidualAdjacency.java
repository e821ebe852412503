package dev.kula.matching.flow;

/** The adjacency lists of a residual network. Each arc appears as two steps: one forward from its tail, and one back from its head. */
final class ResidualAdjacency {
    final int nodes;

    /** By node, with one more entry for the end. */
    final int[] first;

    final int[] to;
    final int[] opposite;
    final long[] room;

    /** Whether the opposite step has room, kept here so that a backward search reads memory in order. */
    final boolean[] returnable;

    /** By arc of the residual network. */
    final int[] forward;

    private final ResidualNetwork residual;

    ResidualAdjacency(ResidualNetwork residual) {
        this.residual = residual;
        nodes = residual.nodes;
        first = new int[nodes + 1];
        forward = new int[residual.size()];
        to = new int[2 * forward.length];
        opposite = new int[to.length];
        room = new long[to.length];
        returnable = new boolean[to.length];
        for (int arc = 0; arc < forward.length; arc++) {
            first[residual.tail[arc]]++;
            first[residual.head[arc]]++;
        }
        for (int node = 0; node < nodes; node++) {
            first[node + 1] += first[node];
        }
        for (int arc = forward.length - 1; arc >= 0; arc--) {
            int ahead = --first[residual.tail[arc]];
            int back = --first[residual.head[arc]];
            forward[arc] = ahead;
            to[ahead] = residual.head[arc];
            to[back] = residual.tail[arc];
            opposite[ahead] = back;
            opposite[back] = ahead;
            room[ahead] = residual.room[arc];
            room[back] = residual.flow[arc];
            returnable[ahead] = room[back] > 0;
            returnable[back] = room[ahead] > 0;
        }
    }

    int from(int step) {
        return to[opposite[step]];
    }

    void push(int step, long amount) {
        room[step] -= amount;
        int back = opposite[step];
        room[back] += amount;
        returnable[step] = room[back] > 0;
        returnable[back] = room[step] > 0;
    }

    /** Writes the flows back to the residual network. */
    void save() {
        for (int arc = 0; arc < forward.length; arc++) {
            residual.flow[arc] += residual.room[arc] - room[forward[arc]];
            residual.room[arc] = room[forward[arc]];
        }
    }
}
