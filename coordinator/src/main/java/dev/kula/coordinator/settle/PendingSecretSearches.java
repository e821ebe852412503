package dev.kula.coordinator.settle;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The swaps whose secrets are to be fetched from a claim's log, each at most once a chain. */
public final class PendingSecretSearches {
    private final Map<List<?>, Search> waiting = new LinkedHashMap<>();

    /** A chain on which a leg of the swap reads as claimed. */
    public record Search(Bytes32 swap, LockTerms claimed) {}

    synchronized void add(Bytes32 swap, LockTerms claimed) {
        waiting.putIfAbsent(List.of(swap, claimed.chain()), new Search(swap, claimed));
    }

    public synchronized List<Search> take(ChainId chain) {
        List<Search> taken = waiting.values().stream()
                .filter(search -> search.claimed().chain().equals(chain))
                .toList();
        waiting.values().removeAll(taken);
        return taken;
    }
}
