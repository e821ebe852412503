package dev.kula.matching.flow;

import dev.kula.matching.search.IntList;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** Some lines of one side, to be found by owner and asset. */
final class OwnedLines {
    private final int[] start;

    /** Within each owner's range, in order: the asset in the high half and the line in the low. */
    private final long[] entries;

    /** By owner: a bit for each asset, modulo 64, which spares most searches. */
    private final long[] summary;

    OwnedLines(FlowMarket book, Lines side, IntPredicate included) {
        int[] ownerOf = new int[side.size()];
        Arrays.setAll(ownerOf, line -> included.test(line) ? book.owner[side.offer[line]] : -1);
        IntGroups byOwner = new IntGroups(book.owners, ownerOf);
        start = byOwner.start;
        entries = new long[byOwner.members.length];
        summary = new long[book.owners];
        for (int at = 0; at < entries.length; at++) {
            int line = byOwner.members[at];
            entries[at] = (long) side.asset[line] << Integer.SIZE | line;
            summary[ownerOf[line]] |= 1L << side.asset[line];
        }
        for (int owner = 0; owner < book.owners; owner++) {
            Arrays.sort(entries, start[owner], start[owner + 1]);
        }
    }

    /** Replaces the contents of {@code found} with the lines that any of the owners has for the asset. */
    void find(int[] owners, int asset, IntList found) {
        found.clear();
        for (int owner : owners) {
            if ((summary[owner] >>> asset & 1) != 0) {
                int end = start[owner + 1];
                int at = Arrays.binarySearch(entries, start[owner], end, (long) asset << Integer.SIZE);
                for (at = at < 0 ? ~at : at; at < end && entries[at] >>> Integer.SIZE == asset; at++) {
                    found.add((int) entries[at]);
                }
            }
        }
    }
}
