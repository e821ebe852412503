package dev.kula.chain;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All the chains of a network, with the reads that span them. */
public final class Chains {
    private static final Logger LOG = LoggerFactory.getLogger(Chains.class);

    private final Map<ChainId, Chain> byId = new LinkedHashMap<>();
    private final Map<ChainId, LockReader> readers = new HashMap<>();
    private final Set<ChainId> silent = ConcurrentHashMap.newKeySet();

    public Chains(List<? extends Chain> chains) {
        chains.forEach(chain -> byId.put(chain.config().id(), chain));
        chains.forEach(chain -> readers.put(chain.config().id(), new LockReader(chain)));
    }

    public List<Chain> all() {
        return List.copyOf(byId.values());
    }

    public Chain get(ChainId id) {
        Chain chain = byId.get(id);
        if (chain == null) {
            throw new IllegalArgumentException("the network has no chain " + id);
        }
        return chain;
    }

    /**
     * Reads locks on every chain. If a chain does not answer, its locks are unknown and the other chains are still
     * read. So is a joint lock of another contract than the chain's own, since nothing shows that it was never made.
     */
    public LockReadings read(Collection<LockTerms> locks) {
        LockReadings readings = LockReadings.NONE;
        for (Chain chain : byId.values()) {
            ChainId id = chain.config().id();
            List<Bytes32> ids = locks.stream()
                    .filter(chain::holds)
                    .map(LockTerms::id)
                    .distinct()
                    .toList();
            if (ids.isEmpty()) {
                continue;
            }
            try {
                readings = readings.plus(read(chain, ids));
                if (silent.remove(id)) {
                    LOG.info("{} answers again", id);
                }
            } catch (ChainException e) {
                if (silent.add(id)) {
                    LOG.warn("cannot read locks: {}", e.getMessage());
                }
            }
        }
        return readings;
    }

    /**
     * Reads one chain's locks. Their final state is left unknown if the node cannot show it.
     *
     * @throws ChainException if the newest block cannot be read
     */
    public LockReadings read(Chain chain, List<Bytes32> locks) {
        return Objects.requireNonNull(readers.get(chain.config().id())).read(locks);
    }

    /** The secrets of a swap, from the log of any of these locks that reads as claimed. */
    public Optional<List<Secret>> revealed(Collection<LockTerms> locks, LockReadings readings) {
        for (LockTerms lock : locks) {
            if (readings.of(lock).latest() == LockState.CLAIMED) {
                try {
                    Optional<List<Secret>> secrets = get(lock.chain()).revealed(lock);
                    if (secrets.isPresent()) {
                        return secrets;
                    }
                } catch (ChainException e) {
                    LOG.warn("cannot read the secrets of a claim: {}", e.getMessage());
                }
            }
        }
        return Optional.empty();
    }
}
