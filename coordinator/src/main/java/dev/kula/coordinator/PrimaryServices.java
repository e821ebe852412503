package dev.kula.coordinator;

import dev.kula.coordinator.chainsync.LiveLockWatcher;
import dev.kula.coordinator.cluster.AgentDirectory;
import dev.kula.coordinator.round.MatchingRoundRunner;
import dev.kula.coordinator.settle.Relayer;
import dev.kula.coordinator.settle.SettlementDriver;
import dev.kula.coordinator.store.PrimaryLease;
import dev.kula.protocol.asset.ChainId;
import java.util.Map;
import java.util.Objects;

/**
 * The services that only the primary runs. They are rebuilt from the database each time a coordinator becomes the
 * primary.
 */
record PrimaryServices(
        PrimaryLease lease,
        AgentDirectory directory,
        SettlementDriver settlement,
        MatchingRoundRunner rounds,
        Map<ChainId, LiveLockWatcher> lockWatchers,
        Map<ChainId, Relayer> relayers) {

    void follow(ChainId chain) {
        Objects.requireNonNull(lockWatchers.get(chain)).poll();
    }

    void relay(ChainId chain) {
        Objects.requireNonNull(relayers.get(chain)).publish();
    }
}
