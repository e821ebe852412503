package dev.kula.coordinator.chainsync;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.Chains;
import dev.kula.coordinator.settle.JointLockSender;
import dev.kula.coordinator.settle.PendingSecretSearches;
import dev.kula.coordinator.settle.SettlementDriver;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockReadings;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reports one chain's lock states to the live swaps. It reads all their locks in one call, and only after a new block
 * or a new lock.
 */
public final class LiveLockWatcher {
    private final Chain chain;
    private final Chains withoutOldState;
    private final ChainClock clock;
    private final LockLogIndexer indexer;
    private final SettlementDriver settlement;
    private final PendingSecretSearches searches;
    private final JointLockSender lockSender;
    private @Nullable ChainHeads indexedAt;
    private @Nullable ChainHeads readAt;
    private Set<Bytes32> read = Set.of();

    public LiveLockWatcher(
            Chain chain,
            ChainClock clock,
            LockLogIndexer indexer,
            SettlementDriver settlement,
            PendingSecretSearches searches,
            JointLockSender lockSender) {
        this.lockSender = lockSender;
        this.chain = chain;
        this.withoutOldState = new Chains(List.of(chain));
        this.clock = clock;
        this.indexer = indexer;
        this.settlement = settlement;
        this.searches = searches;
    }

    /**
     * Logs are indexed first, so that a swap which shows as ended also shows its transactions. Locks are read even if
     * indexing fails.
     */
    public void poll() {
        ChainHeads heads = clock.read(chain);
        try {
            if (!heads.equals(indexedAt) && indexer.indexTo(heads)) {
                indexedAt = heads;
            }
        } finally {
            readLocks(heads);
        }
        for (PendingSecretSearches.Search search : searches.take(chain.config().id())) {
            chain.revealed(search.claimed()).ifPresent(secrets -> settlement.reveal(search.swap(), secrets));
        }
        lockSender.poll(heads.latest(), settlement);
    }

    private LockReadings readAtBothHeads(List<Bytes32> locks, ChainHeads heads) {
        try {
            return chain.read(locks, heads);
        } catch (ChainException e) {
            // The node may have pruned the final block's state, so fall back to the reader that agents use, which
            // infers it.
            return withoutOldState.read(chain, locks);
        }
    }

    private void readLocks(ChainHeads heads) {
        List<Bytes32> locks = settlement.locksOn(chain.config().id());
        if (!heads.equals(readAt) || !read.containsAll(locks)) {
            settlement.observe(readAtBothHeads(locks, heads));
            readAt = heads;
            read = new HashSet<>(locks);
        }
    }
}
