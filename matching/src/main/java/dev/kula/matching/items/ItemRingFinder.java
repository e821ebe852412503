package dev.kula.matching.items;

import java.util.SplittableRandom;

/** Searches depth first, in a random order, for a ring through a root that ejects no more than a few others. */
final class ItemRingFinder {
    private static final int MOST_WORK_A_SEARCH = 6000;

    /** The arcs of the ring last found. */
    final int[] ring;

    private final int[] start;
    private final int[] head;
    private final ItemMarket market;
    private final int[] ringOf;
    private final SplittableRandom random;
    private final int[] path;
    private final boolean[] onPath;
    /** For each ring, how many of its resources the path has taken. */
    private final int[] hits;
    /** A node is worth visiting again in one search only by a shorter path. */
    private final long[] visited;

    private byte[] distance = {};
    private int root;
    private int cap;
    private boolean thrifty;
    private int ejectionsLeft;
    private long search;
    private long work;
    private long giveUpAt;
    private int length;
    private long bestValue;
    private int closuresLeft;

    ItemRingFinder(ItemMarket market, ItemPacking packing, SplittableRandom random) {
        this.market = market;
        this.start = market.graph.start();
        this.head = market.graph.head();
        this.ringOf = packing.ringOf;
        this.random = random;
        ring = new int[market.cap];
        path = new int[market.cap];
        onPath = new boolean[market.resources];
        hits = new int[market.graph.nodes()];
        visited = new long[market.graph.nodes()];
    }

    /** Arcs looked at so far. */
    long work() {
        return work;
    }

    /** Returns the length of the most valuable of the first few rings that it meets, or 0 if there is none. */
    int find(int from, int longest, int ejections, int closures) {
        cap = longest;
        thrifty = random.nextBoolean();
        root = from;
        distance = market.distanceTo[from];
        ejectionsLeft = ejections;
        closuresLeft = closures;
        search += market.cap + 1;
        giveUpAt = work + MOST_WORK_A_SEARCH;
        length = 0;
        bestValue = -1;
        enter(from);
        extend(from, 0, 0);
        leave(from);
        return length;
    }

    private void extend(int node, int depth, long value) {
        int first = start[node];
        int end = start[node + 1];
        // Arcs to the least wanted items come first. Half the searches favour them, since the rest have better uses.
        double draw = random.nextDouble();
        int arc = first + (int) ((thrifty ? draw * draw * draw * draw : draw) * (end - first));
        int slack = cap - depth - 1;
        work += 4;
        for (int left = end - first; left > 0; left--, arc = arc + 1 == end ? first : arc + 1) {
            work++;
            int next = head[arc];
            if (distance[next] > slack || (next != root && (!mayEnter(next) || visited[next] >= search - depth))) {
                continue;
            }
            int[] relays = market.relays[arc];
            int entered = 0;
            while (entered < relays.length && mayEnter(relays[entered])) {
                enter(relays[entered++]);
            }
            if (entered == relays.length) {
                follow(arc, next, depth, value + market.value[arc]);
            }
            while (entered > 0) {
                leave(relays[--entered]);
            }
            if (closuresLeft <= 0 || work > giveUpAt) {
                return;
            }
        }
    }

    private void follow(int arc, int next, int depth, long value) {
        path[depth] = arc;
        if (next == root) {
            closuresLeft--;
            if (value > bestValue) {
                bestValue = value;
                length = depth + 1;
                System.arraycopy(path, 0, ring, 0, length);
            }
        } else if (mayEnter(next)) {
            visited[next] = search - depth;
            enter(next);
            extend(next, depth + 1, value);
            leave(next);
        }
    }

    private boolean mayEnter(int resource) {
        int holder = ringOf[resource];
        return (holder == ItemPacking.FREE || ejectionsLeft > 0 || hits[holder] > 0) && !onPath[resource];
    }

    private void enter(int resource) {
        onPath[resource] = true;
        int holder = ringOf[resource];
        if (holder != ItemPacking.FREE && hits[holder]++ == 0) {
            ejectionsLeft--;
        }
    }

    private void leave(int resource) {
        onPath[resource] = false;
        int holder = ringOf[resource];
        if (holder != ItemPacking.FREE && --hits[holder] == 0) {
            ejectionsLeft++;
        }
    }
}
