package dev.kula.matching.items;

import dev.kula.matching.graph.IntList;
import java.util.Arrays;
import java.util.Comparator;

/** A set of rings that share no node and no relay. The last changes to it can be undone. */
final class ItemPacking {
    static final int FREE = -1;

    /** For each resource, the ring that uses it. A ring is named by one of its nodes. */
    final int[] ringOf;
    /** For each node, the arc by which it is paid. */
    final int[] arcOf;

    private final ItemMarket market;
    private final int[] tradesOfOwner;
    private final IntList added = new IntList();
    private final IntList ejectedArcs = new IntList();
    private final IntList ejectedRings = new IntList();

    private long value;
    private double merit;

    ItemPacking(ItemMarket market) {
        this.market = market;
        ringOf = new int[market.resources];
        arcOf = new int[market.graph.nodes()];
        tradesOfOwner = new int[market.owners];
        Arrays.fill(ringOf, FREE);
        Arrays.fill(arcOf, FREE);
    }

    /** A packing as it stood at one time. */
    record Snapshot(long value, double merit, int[] arcOf) {
        static final Comparator<Snapshot> ORDER =
                Comparator.comparingLong(Snapshot::value).thenComparingDouble(Snapshot::merit);
    }

    long value() {
        return value;
    }

    double merit() {
        return merit;
    }

    Snapshot snapshot() {
        return new Snapshot(value, merit, arcOf.clone());
    }

    void restore(int[] arcs) {
        for (int arc : arcOf) {
            if (arc != FREE) {
                drop(arc);
            }
        }
        for (int root = 0; root < arcOf.length; root++) {
            for (int node = root;
                    arcs[node] != FREE && arcOf[node] == FREE;
                    node = market.graph.head()[arcOf[node]]) {
                take(arcs[node], root);
            }
        }
        keep();
    }

    /** Adds a ring, and ejects those in its way. */
    void force(int[] arcs, int length) {
        for (int step = 0; step < length; step++) {
            eject(ringOf[market.tail[arcs[step]]]);
            for (int relay : market.relays[arcs[step]]) {
                eject(ringOf[relay]);
            }
        }
        add(arcs, length);
    }

    /** Adds a ring of free resources. */
    void add(int[] arcs, int length) {
        int ring = market.tail[arcs[0]];
        for (int step = 0; step < length; step++) {
            take(arcs[step], ring);
        }
        added.add(ring);
    }

    /** The arcs of the rings ejected since the last {@link #keep} or {@link #undo}. */
    IntList ejectedArcs() {
        return ejectedArcs;
    }

    void keep() {
        added.clear();

        ejectedArcs.clear();
        ejectedRings.clear();
    }

    void undo() {
        for (int index = 0; index < added.size(); index++) {
            for (int node = added.get(index); arcOf[node] != FREE; ) {
                node = drop(arcOf[node]);
            }
        }
        for (int index = 0; index < ejectedArcs.size(); index++) {
            take(ejectedArcs.get(index), ejectedRings.get(index));
        }
        keep();
    }

    private void eject(int ring) {
        if (ring == FREE) {
            return;
        }

        for (int node = ring; arcOf[node] != FREE; ) {
            ejectedArcs.add(arcOf[node]);
            ejectedRings.add(ring);
            node = drop(arcOf[node]);
        }
    }

    private void take(int arc, int ring) {
        int node = market.tail[arc];
        arcOf[node] = arc;
        assign(arc, ring);
        value += market.value[arc];
        merit += market.merit[arc] + (tradesOfOwner[market.owner[node]]++ == 0 ? 1 : 0);
    }

    /** Returns the next node of the arc's ring. */
    private int drop(int arc) {
        int node = market.tail[arc];
        arcOf[node] = FREE;
        assign(arc, FREE);
        value -= market.value[arc];
        merit -= market.merit[arc] + (--tradesOfOwner[market.owner[node]] == 0 ? 1 : 0);
        return market.graph.head()[arc];
    }

    private void assign(int arc, int ring) {
        ringOf[market.tail[arc]] = ring;
        for (int relay : market.relays[arc]) {
            ringOf[relay] = ring;
        }
    }
}
