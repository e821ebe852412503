package dev.kula.chain.queue;

import dev.kula.chain.ChainException;
import dev.kula.protocol.asset.ChainId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs the cause of each transaction that reverted. It checks only a few at a time, so that it never delays a claim.
 */
final class RevertReporter {
    private static final Logger LOG = LoggerFactory.getLogger(RevertReporter.class);
    private static final int RECEIPTS_A_TURN = 4;
    private static final int MOST_WAITING = 1024;
    private static final int BIDS_REMEMBERED = 4;

    private final SenderAccount account;
    private final ChainId chain;
    private final Consumer<QueuedTransaction> onRevert;
    private final NavigableMap<Long, Deque<QueuedTransaction>> bidsByNonce = new TreeMap<>();

    RevertReporter(SenderAccount account, ChainId chain, Consumer<QueuedTransaction> onRevert) {
        this.account = account;
        this.chain = chain;
        this.onRevert = onRevert;
    }

    /** Any of the bids for a nonce may be the one that is mined. */
    void expect(QueuedTransaction bid) {
        Deque<QueuedTransaction> bids = bidsByNonce.computeIfAbsent(bid.nonce(), nonce -> new ArrayDeque<>());
        if (!bids.contains(bid)) {
            bids.addFirst(bid);
        }
        if (bids.size() > BIDS_REMEMBERED) {
            bids.removeLast();
        }
        if (bidsByNonce.size() > MOST_WAITING) {
            bidsByNonce.pollFirstEntry();
        }
    }

    boolean isDone() {
        return bidsByNonce.isEmpty();
    }

    void report(long mined) {
        for (int asked = 0; asked < RECEIPTS_A_TURN && !isDone() && bidsByNonce.firstKey() < mined; asked++) {
            Deque<QueuedTransaction> bids = bidsByNonce.firstEntry().getValue();
            QueuedTransaction bid = bids.removeFirst();
            if (bids.isEmpty()) {
                bidsByNonce.pollFirstEntry();
            }
            try {
                account.revertCause(bid).ifPresent(cause -> {
                    LOG.warn("{}: {} reverted: {}", chain, bid, cause);
                    onRevert.accept(bid);
                });
            } catch (ChainException e) {
                LOG.debug("{}: cannot tell whether {} reverted: {}", chain, bid, e.getMessage());
                return;
            }
        }
    }
}
