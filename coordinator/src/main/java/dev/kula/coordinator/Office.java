package dev.kula.coordinator;

import dev.kula.coordinator.follow.Follower;
import dev.kula.coordinator.post.Roster;
import dev.kula.coordinator.round.Rounds;
import dev.kula.coordinator.settle.Relayer;
import dev.kula.coordinator.settle.Settlement;
import dev.kula.coordinator.store.Lease;
import dev.kula.protocol.asset.ChainId;
import java.util.Map;
import java.util.Objects;

/** All that only the chair has. It is made afresh from the database for each term. */
record Office(
        Lease lease,
        Roster roster,
        Settlement settlement,
        Rounds rounds,
        Map<ChainId, Follower> followers,
        Map<ChainId, Relayer> relayers) {

    void follow(ChainId chain) {
        Objects.requireNonNull(followers.get(chain)).poll();
    }

    void relay(ChainId chain) {
        Objects.requireNonNull(relayers.get(chain)).publish();
    }
}
