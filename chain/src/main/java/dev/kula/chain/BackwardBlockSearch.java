package dev.kula.chain;

import java.util.List;
import java.util.function.LongSupplier;

/**
 * Searches a range of blocks a page at a time, newest first. A caller can stop once it has what it needs, or do more
 * urgent work between pages. A page that fails is asked for again by the next call.
 */
public final class BackwardBlockSearch<T> {
    private static final long FIRST_WIDTH = 64;

    private final long oldest;
    private final LongSupplier widest;
    private final Page<T> page;
    private long searchedFrom;
    private long width = FIRST_WIDTH;
    private boolean isPruned;

    /** Returns the results between two blocks, both included. */
    @FunctionalInterface
    public interface Page<T> {
        List<T> between(long fromBlock, long toBlock);
    }

    /** {@code widest} gives the most blocks that one query may span, as {@link Chain#widestLogQuery} does. */
    public BackwardBlockSearch(long oldest, long newest, LongSupplier widest, Page<T> page) {
        this.oldest = oldest;
        this.widest = widest;
        this.page = page;
        this.searchedFrom = newest + 1;
    }

    public boolean hasNext() {
        return !isPruned && searchedFrom > oldest;
    }

    /**
     * Searches the next older page. If the nodes have pruned part of it, later pages narrow until they reach the oldest
     * block kept.
     */
    public List<T> next() {
        long from = Math.max(oldest, searchedFrom - Math.min(width, widest.getAsLong()));
        long blocks = searchedFrom - from;
        try {
            List<T> found = page.between(from, searchedFrom - 1);
            searchedFrom = from;
            width = 2 * blocks;
            return found;
        } catch (MissingHistoryException e) {
            isPruned = blocks == 1;
            width = Math.max(1, blocks / 4);
            return List.of();
        }
    }

    /** The oldest block that has been searched. */
    public long searchedFrom() {
        return searchedFrom;
    }

    /** Whether the search ended early because the nodes keep no older logs. */
    public boolean isPruned() {
        return isPruned;
    }
}
