package dev.kula.matching.flow;

import dev.kula.matching.index.MarketIndex;
import java.util.Arrays;
import java.util.List;

/** Joins all the gives of one asset to all its wants. The links number about their sum, where direct links would number their product. */
final class HubLinker {
    private static final int GIVES = -1;

    private final MarketIndex index;
    private final SupplyNodes supplies;
    private final FlowLinks links;

    /** By owner, for the asset being linked: its leaf's number, from 1, if it both gives and wants; else 0 or {@link #GIVES}. */
    private final int[] place;

    HubLinker(MarketIndex index, SupplyNodes supplies, FlowLinks links) {
        this.index = index;
        this.supplies = supplies;
        this.links = links;
        place = new int[index.owners()];
    }

    /**
     * One junction serves, unless an owner both gives and wants an asset that is no relay. Then each such owner, and all the rest together,
     * are the leaves of a tree. A leg climbs it, crosses to a sibling and descends, so it reaches any leaf but its own.
     */
    void connect(int hub, int[] gives, int[] wants) {
        int leaves = index.isRelay(hub) ? 1 : placeOwners(gives, wants);
        int[] entries = junctions(leaves);
        int[] exits = entries;
        if (leaves > 1) {
            exits = junctions(leaves);
            links.add(entries[0], exits[0]);
            cross(entries, exits, 0, leaves);
        }
        attach(gives, entries, wants, exits);
    }

    private record Subtree(int up, int down) {}

    private Subtree cross(int[] entries, int[] exits, int from, int to) {
        if (to - from == 1) {
            return new Subtree(entries[from], exits[from]);
        }
        Subtree left = cross(entries, exits, from, (from + to) / 2);
        Subtree right = cross(entries, exits, (from + to) / 2, to);
        Subtree both = new Subtree(links.junction(PackedAmounts.NONE), links.junction(PackedAmounts.NONE));
        links.add(left.up, right.down);
        links.add(right.up, left.down);
        for (Subtree half : List.of(left, right)) {
            links.add(half.up, both.up);
            links.add(both.down, half.down);
        }
        return both;
    }

    /** Returns the number of places, counting place 0. */
    private int placeOwners(int[] gives, int[] wants) {
        for (int give : gives) {
            place[owner(give)] = GIVES;
        }
        int places = 1;
        for (int want : wants) {
            if (place[owner(want)] == GIVES) {
                place[owner(want)] = places++;
            }
        }
        return places;
    }

    private void attach(int[] gives, int[] entries, int[] wants, int[] exits) {
        for (int give : gives) {
            links.add(supplies.end[give], entries[Math.max(0, place[owner(give)])]);
        }
        for (int want : wants) {
            links.add(exits[place[owner(want)]], want);
        }
        for (int give : gives) {
            place[owner(give)] = 0;
        }
    }

    private int[] junctions(int count) {
        int[] made = new int[count];
        Arrays.setAll(made, at -> links.junction(PackedAmounts.NONE));
        return made;
    }

    private int owner(int line) {
        return index.owner(index.offerOf(line));
    }
}
