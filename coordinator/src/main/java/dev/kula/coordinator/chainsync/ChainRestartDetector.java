package dev.kula.coordinator.chainsync;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.WrongChainException;
import dev.kula.protocol.crypto.Bytes32;
import java.util.Optional;

/**
 * Notices that a chain has been started afresh. A restarted devnet has the same chain ids and the same contracts at the
 * same addresses, so only its first block tells it from the last one.
 */
public final class ChainRestartDetector {
    private final Chain chain;
    private Optional<Bytes32> original;
    private boolean isRestarted;

    public ChainRestartDetector(Chain chain) {
        this.chain = chain;
        this.original = firstBlock();
    }

    /** Throws if the chain is no longer the one first seen. Call it from one thread. */
    public void check() {
        firstBlock().ifPresent(hash -> {
            original = original.or(() -> Optional.of(hash));
            isRestarted = !original.get().equals(hash);
        });
        if (isRestarted) {
            throw new WrongChainException("the chain was started afresh, as a devnet is, and this market's locks are"
                    + " gone; restart the coordinator and its agents with the new network file");
        }
    }

    /** Some nodes have pruned that block, and an outage is reported by the task that follows the chain. */
    private Optional<Bytes32> firstBlock() {
        try {
            return Optional.of(chain.block(0).hash());
        } catch (ChainException unknown) {
            return Optional.empty();
        }
    }
}
