package dev.kula.coordinator.explorer;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.Chains;
import dev.kula.chain.Receipt;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.RecentActivityQuery;
import dev.kula.protocol.crypto.Bytes32;
import java.util.List;

/**
 * Looks up a transaction's gas and confirmations. The nodes are asked only about transactions that made or closed a
 * lock.
 */
public record ReceiptLookup(RecentActivityQuery recentActivity, Chains chains) {
    public record Mined(String chain, long block, long confirmations, boolean isFinal, long gas, List<Bytes32> swaps) {}

    public Mined of(Bytes32 transaction) {
        Chain chain = chains.get(recentActivity
                .chainOf(transaction)
                .orElseThrow(() -> RequestRefusedException.notFound("transaction", transaction)));
        Receipt receipt = chain.receipt(transaction)
                .orElseThrow(() -> RequestRefusedException.notFound("transaction", transaction));
        ChainHeads heads = chain.heads();
        long block = receipt.origin().block();
        return new Mined(
                chain.config().id().toString(),
                block,
                Math.max(1, heads.latest().number() - block + 1),
                block <= heads.finalized().number(),
                receipt.gasUsed(),
                recentActivity.swapsWith(transaction));
    }
}
