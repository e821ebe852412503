package dev.kula.coordinator.settle;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The swaps whose secrets must be fetched from a claim's log. Each swap is queued at most once for each chain. */
public final class PendingSecretSearches {
    private final Map<List<?>, Search> waiting = new LinkedHashMap<>();

    /** A swap, and one of its locks that has been claimed. */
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
