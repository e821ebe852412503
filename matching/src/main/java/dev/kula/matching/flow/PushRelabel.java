package dev.kula.matching.flow;

/** Moves excess over free steps toward the nodes that are short, by Goldberg and Tarjan's push and relabel. */
final class PushRelabel {
    /** How many times the work of an update of prices may go into relabelling before the next. */
    private static final int PATIENCE = 2;

    /** One part in this many of that work may pass with nothing delivered. */
    private static final int IDLE_SHARE = 8;

    private final ResidualAdjacency adjacency;
    private final long[] excess;
    private final NodePotentials prices;
    private final int[] hops;
    private final int[] current;

    /** A ring buffer of the nodes that have an excess. */
    private final int[] queue;

    private int front;
    private int back;
    private long work;

    /** The work done by the last delivery to a node that was short, or -1 before the first. */
    private long delivered;

    PushRelabel(ResidualAdjacency adjacency, long[] excess, NodePotentials prices) {
        this.adjacency = adjacency;
        this.excess = excess;
        this.prices = prices;
        hops = prices.hops;
        current = new int[adjacency.nodes];
        queue = new int[adjacency.nodes + 1];
    }

    /** Stops early if relabelling drags on, since some excess may be cut off until prices change. */
    void run() {
        System.arraycopy(adjacency.first, 0, current, 0, adjacency.nodes);
        front = 0;
        back = 0;
        work = 0;
        delivered = -1;
        for (int at = prices.reached() - 1; at >= 0; at--) {
            if (excess[prices.order[at]] > 0) {
                queue[back++] = prices.order[at];
            }
        }
        long allowed = PATIENCE * prices.work();
        long idle = prices.work() / IDLE_SHARE;
        while (front != back && (delivered < 0 || (work <= allowed && work - delivered <= idle))) {
            int node = queue[front];
            front = front == adjacency.nodes ? 0 : front + 1;
            discharge(node);
        }
    }

    private void discharge(int node) {
        int end = adjacency.first[node + 1];
        while (hops[node] < adjacency.nodes) {
            for (int step = current[node]; step < end; step++) {
                if (adjacency.room[step] > 0
                        && hops[adjacency.to[step]] < hops[node]
                        && prices.reducedCost(node, step) == 0) {
                    push(node, step);
                    if (excess[node] == 0) {
                        current[node] = step;
                        return;
                    }
                }
            }
            relabel(node);
        }
    }

    private void push(int node, int step) {
        int to = adjacency.to[step];
        long amount = Math.min(excess[node], adjacency.room[step]);
        adjacency.push(step, amount);
        delivered = excess[to] < 0 ? work : delivered;
        if (excess[to] <= 0 && excess[to] + amount > 0) {
            queue[back] = to;
            back = back == adjacency.nodes ? 0 : back + 1;
        }
        excess[node] -= amount;
        excess[to] += amount;
    }

    private void relabel(int node) {
        int least = NodePotentials.UNREACHED - 1;
        int end = adjacency.first[node + 1];
        for (int step = adjacency.first[node]; step < end; step++) {
            if (adjacency.room[step] > 0 && hops[adjacency.to[step]] < least && prices.reducedCost(node, step) == 0) {
                least = hops[adjacency.to[step]];
                current[node] = step;
            }
        }
        hops[node] = least + 1;
        work += end - adjacency.first[node] + 4;
    }
}
