package dev.kula.coordinator.follow;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.chain.Heads;
import dev.kula.coordinator.settle.SecretSearches;
import dev.kula.coordinator.settle.Settlement;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Readings;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells the live swaps what one chain shows. One call reads all their locks, and only when there may be news. */
public final class Follower {
    private final Chain chain;
    private final Chains withoutOldState;
    private final ChainClock clock;
    private final Indexer indexer;
    private final Settlement settlement;
    private final SecretSearches searches;
    private @Nullable Heads indexedAt;
    private @Nullable Heads readAt;
    private Set<Bytes32> read = Set.of();

    public Follower(Chain chain, ChainClock clock, Indexer indexer, Settlement settlement, SecretSearches searches) {
        this.chain = chain;
        this.withoutOldState = new Chains(List.of(chain));
        this.clock = clock;
        this.indexer = indexer;
        this.settlement = settlement;
        this.searches = searches;
    }

    /** Logs come first, so a swap that shows as ended shows its transactions too. Swaps go on if logs fail. */
    public void poll() {
        Heads heads = clock.read(chain);
        try {
            if (!heads.equals(indexedAt) && indexer.indexTo(heads)) {
                indexedAt = heads;
            }
        } finally {
            readLocks(heads);
        }
        for (SecretSearches.Search search : searches.take(chain.config().id())) {
            chain.revealed(search.claimed()).ifPresent(secrets -> settlement.reveal(search.swap(), secrets));
        }
    }

    private Readings readAtBothHeads(List<Bytes32> locks, Heads heads) {
        try {
            return chain.read(locks, heads);
        } catch (ChainException e) {
            // The node may have pruned the final block's state. An agent's way of reading does without it.
            return withoutOldState.read(chain, locks);
        }
    }

    private void readLocks(Heads heads) {
        List<Bytes32> locks = settlement.locksOn(chain.config().id());
        if (!heads.equals(readAt) || !read.containsAll(locks)) {
            settlement.observe(readAtBothHeads(locks, heads));
            readAt = heads;
            read = new HashSet<>(locks);
        }
    }
}
