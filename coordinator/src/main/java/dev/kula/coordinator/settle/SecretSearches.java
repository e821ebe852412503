package dev.kula.coordinator.settle;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Terms;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The swaps whose secrets are to be fetched from a claim's log, each at most once a chain. */
public final class SecretSearches {
    private final Set<Search> waiting = new LinkedHashSet<>();

    /** A chain on which a leg of the swap reads as claimed. */
    public record Search(Bytes32 swap, ChainId chain, Bytes32 hashlock) {}

    synchronized void add(Bytes32 swap, Terms claimed) {
        waiting.add(new Search(swap, claimed.chain(), claimed.hashlock()));
    }

    public synchronized List<Search> take(ChainId chain) {
        List<Search> taken =
                waiting.stream().filter(search -> search.chain().equals(chain)).toList();
        taken.forEach(waiting::remove);
        return taken;
    }
}
