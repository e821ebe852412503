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

/** All that only the chair has. It is made afresh from the database for each term. */
record PrimaryServices(
        PrimaryLease lease,
        AgentDirectory roster,
        SettlementDriver settlement,
        MatchingRoundRunner rounds,
        Map<ChainId, LiveLockWatcher> followers,
        Map<ChainId, Relayer> relayers) {

    void follow(ChainId chain) {
        Objects.requireNonNull(followers.get(chain)).poll();
    }

    void relay(ChainId chain) {
        Objects.requireNonNull(relayers.get(chain)).publish();
    }
}
