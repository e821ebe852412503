package dev.kula.matching.index;

import dev.kula.matching.graph.IntGroups;
import dev.kula.matching.graph.IntList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;

/** Finds the gives, or the wants, at a hub: all of them, or those of some owners. */
final class LinesAtHubs {
    private final int[][] byHub;
    private final Supplier<ByOwner> byOwner;

    /**
     * @param lines each owner's, sorted by hub
     * @param hubBits by owner: a bit for each of its hubs, modulo 64, which spares most searches
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record ByOwner(int[] start, long[] lines, long[] hubBits) {}

    LinesAtHubs(MarketIndex index, boolean giving) {
        IntGroups groups = grouped(index, giving, index.hubs(), index::hubOf);
        byHub = new int[index.hubs()][];
        Arrays.setAll(byHub, groups::of);
        byOwner = Lazy.of(() -> sortByOwner(index, giving));
    }

    int[] at(int hub) {
        return byHub[hub];
    }

    /** Takes time in proportion to the number of owners, whatever the size of the hub. */
    int[] at(int hub, int[] owners) {
        ByOwner sorted = byOwner.get();
        IntList found = new IntList();
        for (int owner : owners) {
            if ((sorted.hubBits[owner] >>> hub & 1) != 0) {
                int end = sorted.start[owner + 1];
                int at = Arrays.binarySearch(sorted.lines, sorted.start[owner], end, (long) hub << Integer.SIZE);
                for (at = at < 0 ? ~at : at; at < end && sorted.lines[at] >>> Integer.SIZE == hub; at++) {
                    found.add((int) sorted.lines[at]);
                }
            }
        }
        found.sort();
        return found.toArray();
    }

    /** Each entry has the hub in its high half and the line in its low half. */
    private static ByOwner sortByOwner(MarketIndex index, boolean giving) {
        IntGroups groups = grouped(index, giving, index.owners(), line -> index.owner(index.offerOf(line)));
        var sorted = new ByOwner(groups.start, new long[groups.members.length], new long[index.owners()]);
        for (int owner = 0; owner < index.owners(); owner++) {
            for (int at = groups.start[owner]; at < groups.start[owner + 1]; at++) {
                int hub = index.hubOf(groups.members[at]);
                sorted.lines[at] = (long) hub << Integer.SIZE | groups.members[at];
                sorted.hubBits[owner] |= 1L << hub;
            }
            Arrays.sort(sorted.lines, groups.start[owner], groups.start[owner + 1]);
        }
        return sorted;
    }

    private static IntGroups grouped(MarketIndex index, boolean giving, int keys, IntUnaryOperator keyOf) {
        int[] keyOfLine = new int[index.lines()];
        Arrays.fill(keyOfLine, -1);
        for (int offer = 0; offer < index.offers(); offer++) {
            int end = giving ? index.firstWant(offer) : index.endLine(offer);
            for (int line = giving ? index.firstLine(offer) : index.firstWant(offer); line < end; line++) {
                keyOfLine[line] = keyOf.applyAsInt(line);
            }
        }
        return new IntGroups(keys, keyOfLine);
    }
}
