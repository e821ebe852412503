package dev.kula.coordinator.settle;

import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Plan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A swap that has not ended: its stored state, and the last readings of its locks, which are not stored. */
final class LiveSwap {
    private final Bytes32 id;
    private final Map<Bytes32, LockReading> seen = new HashMap<>();
    private SwapState state;

    LiveSwap(SwapState state) {
        this.id = state.proposal().id();
        this.state = state;
    }

    Bytes32 id() {
        return id;
    }

    SwapState state() {
        return state;
    }

    void moveTo(SwapState next) {
        state = next;
    }

    Stream<Bytes32> locksOn(ChainId chain) {
        return legs().stream()
                .filter(leg -> leg.chain().equals(chain))
                .map(LockTerms::id)
                .distinct();
    }

    /** Keeps the readings of this swap's locks, and returns whether there were any. */
    boolean see(LockReadings readings) {
        boolean concerned = false;
        for (LockTerms leg : legs()) {
            LockReading reading = readings.byId().get(leg.id());
            if (reading != null) {
                seen.put(leg.id(), reading);
                concerned = true;
            }
        }
        return concerned;
    }

    LockReadings readings() {
        return new LockReadings(seen);
    }

    /** Whether the leg has been locked, so that its amount is no longer part of its sender's balance. */
    boolean hasLeftWallet(int leg) {
        return legs().stream()
                .anyMatch(each -> each.leg() == leg
                        && seen.getOrDefault(each.id(), LockReading.UNKNOWN).latest() != LockState.NONE);
    }

    /** The legs of a joint lock share an id, and so a reading. */
    List<LockTerms> legs() {
        Plan plan = state.plan();
        return plan == null ? List.of() : plan.locks();
    }
}
