package dev.kula.chain.evm;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.queue.SenderAccount;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * An account's funds as they were read in recent blocks. On a node that prunes a block's state before that block is
 * final, the newest of these readings that has since become final stands in for the final block.
 */
final class RecentFundsCache {
    private static final int MOST_READINGS = 256;

    private final NavigableMap<Long, Reading> byBlock = new TreeMap<>();

    private record Reading(ChainHeads.Block block, SenderAccount.Funds funds) {}

    /** When it is full, the newest reading gives way, because the oldest are the first to become final. */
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

    /** The queue forgets the transactions of final blocks, so a reading from before one would leave those out. */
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
