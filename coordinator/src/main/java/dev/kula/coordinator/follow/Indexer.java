package dev.kula.coordinator.follow;

import dev.kula.chain.Chain;
import dev.kula.chain.EventFilter;
import dev.kula.chain.Heads;
import dev.kula.chain.LockEvent;
import dev.kula.coordinator.store.LockChange;
import dev.kula.coordinator.store.LockTable;
import dev.kula.protocol.lock.LockState;
import java.util.List;
import java.util.stream.Stream;

/** Copies one chain's logs into the database. The cursor stays at a final block, and all after it is read afresh. */
public final class Indexer {
    private final Chain chain;
    private final LockTable table;
    private long cursor;

    /** The table has a cursor for the chain. */
    public Indexer(Chain chain, LockTable table) {
        this.chain = chain;
        this.table = table;
        this.cursor = table.cursor(chain.config().id()).orElseThrow();
    }

    public void indexTo(Heads heads) {
        long finalized = heads.finalized().number();
        long kept = Math.min(cursor, finalized);
        List<LockChange> changes =
                chain
                        .events(
                                new EventFilter.Everything(),
                                kept + 1,
                                heads.latest().number())
                        .stream()
                        .flatMap(Indexer::change)
                        .toList();
        table.replaceAfter(chain.config().id(), kept, changes, finalized);
        cursor = finalized;
    }

    private static Stream<LockChange> change(LockEvent event) {
        return switch (event) {
            case LockEvent.Locked made -> Stream.of(new LockChange(made.terms().id(), LockState.LOCKED, made.origin()));
            case LockEvent.Claimed claim -> Stream.of(new LockChange(claim.lock(), LockState.CLAIMED, claim.origin()));
            case LockEvent.Refunded refund ->
                Stream.of(new LockChange(refund.lock(), LockState.REFUNDED, refund.origin()));
            default -> Stream.empty();
        };
    }
}
