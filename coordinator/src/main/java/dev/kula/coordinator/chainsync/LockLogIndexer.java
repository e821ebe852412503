package dev.kula.coordinator.chainsync;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.chain.MissingHistoryException;
import dev.kula.coordinator.store.LockStateChange;
import dev.kula.coordinator.store.LockTable;
import dev.kula.protocol.lock.LockState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies one chain's logs into the database. The cursor stays at a final block, and the blocks after it are read again.
 */
public final class LockLogIndexer {
    private static final Logger LOG = LoggerFactory.getLogger(LockLogIndexer.class);
    /** Live swaps wait while logs are read, so a long backlog is read over many calls. */
    private static final int PAGES_A_CALL = 4;
    /** The first page is small, since the nodes' limit is unknown until they refuse one. */
    private static final long FIRST_PAGE = 128;

    private final Chain chain;
    private final LockTable table;
    private final Consumer<LockEvent.Locked> onLocked;
    private long cursor;
    private long backlogPage = FIRST_PAGE;
    private long readTo = -1;
    private List<LockStateChange> lastRead = List.of();

    /** The table must already have a cursor for the chain. {@code onLocked} may be given the same log many times. */
    public LockLogIndexer(Chain chain, LockTable table, Consumer<LockEvent.Locked> onLocked) {
        this.onLocked = onLocked;
        this.chain = chain;
        this.table = table;
        this.cursor = table.cursor(chain.config().id()).orElseThrow();
    }

    /** Returns whether it has reached the heads. If not, call it again. */
    public boolean indexTo(ChainHeads heads) {
        long finalized = heads.finalized().number();
        try {
            for (int page = 0; finalized - cursor > backlogPage; page++) {
                if (page == PAGES_A_CALL) {
                    return false;
                }
                store(cursor, changes(cursor + 1, cursor + backlogPage), cursor + backlogPage);
                backlogPage = Math.min(2 * backlogPage, chain.widestLogQuery());
            }
            indexRecent(finalized, heads.latest().number());
            return true;
        } catch (MissingHistoryException e) {
            if (cursor >= finalized) {
                throw e;
            }
            skipPrunedBlocks(finalized);
            return false;
        }
    }

    /**
     * Rereads the blocks that are not yet final, in case of a reorganisation. If that would take many pages, only the
     * newest are reread, and each of the others once more when it becomes final.
     */
    private void indexRecent(long finalized, long latest) {
        long kept = Math.min(cursor, finalized);
        long trustedTo = Math.min(readTo, latest - PAGES_A_CALL * chain.widestLogQuery());
        List<LockStateChange> changes = new ArrayList<>();
        if (trustedTo > finalized) {
            changes.addAll(changes(kept + 1, finalized));
            lastRead.stream()
                    .filter(change -> change.origin().block() > finalized
                            && change.origin().block() <= trustedTo)
                    .forEach(changes::add);
            changes.addAll(changes(trustedTo + 1, latest));
        } else {
            changes.addAll(changes(kept + 1, latest));
        }
        store(kept, changes, finalized);
        lastRead = changes;
        readTo = latest;
    }

    /**
     * Skips to the oldest block whose logs the nodes keep, by binary search. Settlement needs no logs, so only history
     * is lost.
     */
    private void skipPrunedBlocks(long finalized) {
        long pruned = cursor + 1;
        long kept = finalized + 1;
        while (kept - pruned > 1) {
            long middle = (pruned + kept) / 2;
            try {
                changes(middle, middle);
                kept = middle;
            } catch (MissingHistoryException e) {
                pruned = middle;
            }
        }
        LOG.warn(
                "the nodes of {} keep no logs of blocks {} to {}; the swaps of that time will show no transactions",
                chain.config().id(),
                cursor + 1,
                pruned);
        store(pruned, List.of(), pruned);
    }

    private void store(long after, List<LockStateChange> changes, long newCursor) {
        table.replaceAfter(chain.config().id(), after, changes, newCursor);
        cursor = newCursor;
    }

    private List<LockStateChange> changes(long fromBlock, long toBlock) {
        List<LockEvent> events = chain.events(new EventFilter.Everything(), fromBlock, toBlock);
        for (LockEvent event : events) {
            if (event instanceof LockEvent.Locked made) {
                onLocked.accept(made);
            }
        }
        // A joint lock has an event for each leg, and they all tell of one change.
        return events.stream().flatMap(LockLogIndexer::change).distinct().toList();
    }

    private static Stream<LockStateChange> change(LockEvent event) {
        return switch (event) {
            case LockEvent.Locked made ->
                Stream.of(new LockStateChange(made.terms().id(), LockState.LOCKED, made.origin()));
            case LockEvent.Claimed claim ->
                Stream.of(new LockStateChange(claim.lock(), LockState.CLAIMED, claim.origin()));
            case LockEvent.Refunded refund ->
                Stream.of(new LockStateChange(refund.lock(), LockState.REFUNDED, refund.origin()));
            default -> Stream.empty();
        };
    }
}
