package dev.kula.matching.flow;

import dev.kula.matching.graph.IntGroups;
import dev.kula.matching.graph.IntList;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Among optimal flows of single items, seeks one in which more owners trade. For an owner that is left out, it looks for a cycle of zero cost through one of its offers that takes nobody's last trade. Failing that, the owner takes another's place, and that one tries in turn. */
final class OwnerCountMaximizer {
    private static final int NOBODY = -1;
    private static final int FRUITLESS_ROUNDS = 12;

    /** The most work, as a multiple of the network's size. */
    private static final int PASSES = 40;

    private final ResidualAdjacency adjacency;
    private final Random random;

    /** By owner: the steps that bring one of its offers in. */
    private final IntGroups entries;

    /** By step: the owner whose offer it brings in. */
    private final int[] joins;

    /** By step: the owner whose offer it takes out. */
    private final int[] leaves;

    private final int[] trades;
    private final int[] seen;
    private final int[] via;
    private final int[] queue;
    private final IntList costly = new IntList();
    private int search;
    private long workLeft;

    OwnerCountMaximizer(FlowNetwork network, ResidualNetwork open, long[] flow, long seed) {
        FlowMarket market = network.market;
        adjacency = new ResidualAdjacency(open);
        random = new Random(seed);
        trades = new int[market.index.owners()];
        for (int offer = 0; offer < market.index.offers(); offer++) {
            trades[market.index.owner(offer)] += givesItem(market, offer) && flow[network.arcOf(offer)] > 0 ? 1 : 0;
        }
        joins = new int[adjacency.to.length];
        Arrays.fill(joins, NOBODY);
        leaves = joins.clone();
        for (int at = 0; at < open.size(); at++) {
            int offer = open.arc[at] - network.arcOf(0);
            if (offer >= 0 && offer < market.index.offers() && givesItem(market, offer)) {
                joins[adjacency.forward[at]] = market.index.owner(offer);
                leaves[adjacency.opposite[adjacency.forward[at]]] = market.index.owner(offer);
            }
        }
        entries = new IntGroups(market.index.owners(), joins);
        seen = new int[adjacency.nodes];
        via = new int[adjacency.nodes];
        queue = new int[adjacency.nodes];
        workLeft = (long) PASSES * network.arcs();
    }

    /** Whether every offer moves one unit at most, and some owner has several. */
    static boolean suits(FlowNetwork network) {
        return network.market.index.owners() < network.market.index.offers()
                && IntStream.range(0, network.market.index.offers())
                        .allMatch(offer -> network.capacity[network.arcOf(offer)] <= 1);
    }

    void run(BooleanSupplier outOfTime) {
        for (int fruitless = 0; fruitless < FRUITLESS_ROUNDS; fruitless++) {
            for (int owner = 0; owner < trades.length && workLeft > 0; owner++) {
                if (trades[owner] == 0 && entries.size(owner) > 0 && !outOfTime.getAsBoolean()) {
                    int entry = entries.members[entries.start[owner] + random.nextInt(entries.size(owner))];
                    if (findCycle(entry) && turn(entry) > 0) {
                        fruitless = -1;
                    }
                }
            }
        }
        adjacency.save();
    }

    private static boolean givesItem(FlowMarket market, int offer) {
        return !market.givesRelay(market.index.firstLine(offer));
    }

    /** Breadth first, and over a step that takes an owner's last trade only when no other way is left. */
    private boolean findCycle(int entry) {
        int goal = adjacency.from(entry);
        search++;
        costly.clear();
        int size = visit(entry, 0);
        for (int at = 0, taken = 0; seen[goal] != search; at++) {
            if (at == size) {
                int fresh = costly.size() - taken;
                int offset = fresh == 0 ? 0 : random.nextInt(fresh);
                for (int nth = 0; nth < fresh; nth++) {
                    size = visit(costly.get(taken + (nth + offset) % fresh), size);
                }
                taken += fresh;
                if (at == size) {
                    return false;
                }
            }
            size = scan(queue[at], size);
        }
        return true;
    }

    private int scan(int node, int queued) {
        int size = queued;
        int end = adjacency.first[node + 1];
        workLeft -= end - adjacency.first[node];
        for (int step = adjacency.first[node]; step < end; step++) {
            if (adjacency.room[step] > 0 && seen[adjacency.to[step]] != search) {
                if (leaves[step] != NOBODY && trades[leaves[step]] == 1) {
                    costly.add(step);
                } else {
                    size = visit(step, size);
                }
            }
        }
        return size;
    }

    private int visit(int step, int size) {
        int node = adjacency.to[step];
        if (seen[node] == search) {
            return size;
        }
        seen[node] = search;
        via[node] = step;
        queue[size] = node;
        return size + 1;
    }

    /** Sends a unit round the cycle found, unless that loses owners. Returns how many it would gain. */
    private int turn(int entry) {
        int gained = send(entry, 1);
        if (gained < 0) {
            send(entry, -1);
        }
        return gained;
    }

    private int send(int entry, int amount) {
        int gained = 0;
        int step = entry;
        do {
            adjacency.push(step, amount);
            gained += count(joins[step], amount) + count(leaves[step], -amount);
            step = via[adjacency.from(step)];
        } while (step != entry);
        return gained;
    }

    private int count(int owner, int change) {
        if (owner == NOBODY) {
            return 0;
        }
        trades[owner] += change;
        return Integer.signum(trades[owner]) - Integer.signum(trades[owner] - change);
    }
}
