package dev.kula.coordinator.chainsync;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A clock that shows the later of the wall clock and every chain's clock. A chain's time is extrapolated from its
 * newest block. Otherwise time would stand still between the blocks of a chain that is ahead.
 */
public final class ChainClock implements InstantSource {
    private final InstantSource wall;
    private final Map<ChainId, Lead> leads = new ConcurrentHashMap<>();

    private record Lead(Bytes32 block, Instant time, Duration overWall) {}

    public ChainClock(InstantSource wall) {
        this.wall = wall;
    }

    /** Reads a chain's heads, and sets the clock by them. */
    public ChainHeads read(Chain chain) {
        ChainHeads heads = chain.heads();
        var lead = new Lead(
                heads.latest().hash(),
                heads.latest().time(),
                Duration.between(wall.instant(), heads.latest().time()));
        leads.merge(chain.config().id(), lead, (known, fresh) -> known.block().equals(fresh.block()) ? known : fresh);
        return heads;
    }

    /** The age of the newest block seen on a chain that has been read. */
    public Duration headAge(ChainId chain) {
        return Duration.between(Objects.requireNonNull(leads.get(chain)).time(), instant());
    }

    @Override
    public Instant instant() {
        Duration lead = Duration.ZERO;
        for (Lead each : leads.values()) {
            lead = each.overWall().compareTo(lead) > 0 ? each.overWall() : lead;
        }
        return wall.instant().plus(lead);
    }
}
