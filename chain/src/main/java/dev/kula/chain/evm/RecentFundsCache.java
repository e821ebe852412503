package dev.kula.chain.evm;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.queue.SenderAccount;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * An account's funds as read in recent blocks. Some nodes prune a block's state before that block is final. For those,
 * the newest cached reading that has since become final is used in place of the final block.
 */
final class RecentFundsCache {
    private static final int MOST_READINGS = 256;

    private final NavigableMap<Long, Reading> byBlock = new TreeMap<>();

    private record Reading(ChainHeads.Block block, SenderAccount.Funds funds) {}

    /** When the cache is full, the newest reading is evicted, because the oldest become final first. */
    void note(ChainHeads.Block block, SenderAccount.Funds funds) {
        if (byBlock.size() == MOST_READINGS) {
            byBlock.pollLastEntry();
        }
        byBlock.put(block.number(), new Reading(block, funds));
    }

    /** Whether some reading has still to become final. */
    boolean hasFreshReading(ChainHeads.Block finalized) {
        return byBlock.higherKey(finalized.number()) != null;
    }

    /**
     * Drops readings from before a final block. The queue has forgotten that block's transactions, so an older balance
     * would be too high.
     */
    void forgetBefore(long block) {
        byBlock.headMap(block).clear();
    }

    Optional<SenderAccount.Funds> newestFinal(ChainHeads.Block finalized, Chain chain) {
        for (var entry = byBlock.floorEntry(finalized.number());
                entry != null;
                entry = byBlock.floorEntry(finalized.number())) {
            Reading reading = entry.getValue();
            if (chain.block(entry.getKey()).equals(reading.block())) {
                forgetBefore(entry.getKey());
                return Optional.of(reading.funds());
            }
            byBlock.remove(entry.getKey());
        }
        return Optional.empty();
    }
}
