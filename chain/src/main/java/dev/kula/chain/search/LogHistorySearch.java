package dev.kula.chain.search;

import dev.kula.chain.BackwardBlockSearch;
import dev.kula.chain.Chain;
import java.util.List;
import java.util.Optional;

/**
 * A best-effort search of old logs, newest first. It stops where the nodes' history ends, or when their pages are so
 * narrow that the rest could take days.
 */
public final class LogHistorySearch<T> {
    private static final long NARROW_PAGE = 1000;
    /** About a minute's worth at six calls a second. */
    private static final int MOST_NARROW_PAGES = 300;

    private final Chain chain;
    private final BackwardBlockSearch<T> search;
    private int narrowPages;

    public LogHistorySearch(Chain chain, long oldest, long newest, BackwardBlockSearch.Page<T> page) {
        this.chain = chain;
        this.search = new BackwardBlockSearch<>(oldest, newest, chain::widestLogQuery, page);
    }

    public boolean hasNext() {
        return search.hasNext() && narrowPages < MOST_NARROW_PAGES;
    }

    public List<T> next() {
        List<T> found = search.next();
        if (chain.widestLogQuery() < NARROW_PAGE) {
            narrowPages++;
        }
        return found;
    }

    /** The oldest block that has been searched. */
    public long searchedFrom() {
        return search.searchedFrom();
    }

    /** Why the search gave up, if it did. */
    public Optional<String> shortfall() {
        String nodes = "the nodes of " + chain.config().id();
        if (search.isPruned()) {
            return Optional.of(nodes + " keep no logs before block " + searchedFrom());
        }
        return search.hasNext() && !hasNext()
                ? Optional.of(nodes + " allow only " + chain.widestLogQuery()
                        + " blocks a log query, so the search stopped at block " + searchedFrom())
                : Optional.empty();
    }
}
