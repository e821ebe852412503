package dev.kula.agent.settle;

import dev.kula.chain.BackwardBlockSearch;
import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.Chains;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockTerms;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Searches the logs for the swap id that each of a seat's incoming locks was labelled with. It reads a few pages a
 * call, newest first.
 */
final class LockLabelSearch {
    private static final int PAGES_A_TURN = 4;

    private final Chains chains;
    private final List<LockTerms> incoming;
    private final Map<Bytes32, Bytes32> labels = new HashMap<>();
    private final Map<ChainId, BackwardBlockSearch<LockEvent>> searches = new HashMap<>();

    LockLabelSearch(Chains chains, List<LockTerms> incoming) {
        this.chains = chains;
        this.incoming = incoming;
        // A joint lock names its swap in its terms, so its id is proof enough.
        incoming.forEach(leg -> leg.joint().ifPresent(lock -> labels.put(lock.id(), lock.swap())));
    }

    /** The labels found so far, by lock id. Ask only once the readings show every lock as final. */
    Map<Bytes32, Bytes32> advance(LockReadings readings) {
        for (LockTerms lock : incoming) {
            for (int page = 0; page < PAGES_A_TURN && !labels.containsKey(lock.id()); page++) {
                Optional<BackwardBlockSearch<LockEvent>> search = searchFor(lock, readings.of(lock));
                if (search.isEmpty()) {
                    break;
                }
                search.get().next().forEach(this::note);
            }
            if (!labels.containsKey(lock.id())) {
                break;
            }
        }
        return Map.copyOf(labels);
    }

    private void note(LockEvent event) {
        if (event instanceof LockEvent.Locked locked && incoming.contains(locked.terms())) {
            labels.put(locked.terms().id(), locked.swap());
        }
    }

    /**
     * Starts or continues the search of final blocks. It waits if the node is behind the reading, since the search
     * would then start below the lock's block.
     */
    private Optional<BackwardBlockSearch<LockEvent>> searchFor(LockTerms lock, LockReading reading) {
        BackwardBlockSearch<LockEvent> search = searches.get(lock.chain());
        if (search == null || !search.hasNext()) {
            Chain chain = chains.get(lock.chain());
            ChainHeads.Block finalized = chain.heads().finalized();
            search = new BackwardBlockSearch<>(
                    chain.config().deployedAt(),
                    finalized.number(),
                    chain::widestLogQuery,
                    (from, to) -> chain.events(new EventFilter.LocksUnder(lock.hashlock()), from, to));
            if (finalized.time().isBefore(reading.finalTime()) || !search.hasNext()) {
                return Optional.empty();
            }
            searches.put(lock.chain(), search);
        }
        return Optional.of(search);
    }
}
