package dev.kula.agent.wantrules;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.Chains;
import dev.kula.protocol.asset.ChainAsset;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Finds the tokens of a collection in the logs of the wallet's own nodes. It scans each final block only once. */
public final class CollectionTokenScanner {
    private final Chains chains;
    private final Map<String, ScanProgress> seen = new HashMap<>();

    private record ScanProgress(Set<ChainAsset> tokens, long finalBlock) {}

    public CollectionTokenScanner(Chains chains) {
        this.chains = chains;
    }

    /** Every token of {@code member}'s collection that has ever been minted or moved. */
    public synchronized Set<ChainAsset> of(ChainAsset member) {
        Chain chain = chains.get(member.chain());
        ChainHeads heads = chain.heads();
        ScanProgress before = seen.getOrDefault(member.type(), new ScanProgress(Set.of(), -1));
        Set<ChainAsset> tokens = new HashSet<>(before.tokens());
        tokens.addAll(
                chain.everMoved(member, before.finalBlock() + 1, heads.latest().number()));
        seen.put(member.type(), new ScanProgress(tokens, heads.finalized().number()));
        return Collections.unmodifiableSet(tokens);
    }
}
