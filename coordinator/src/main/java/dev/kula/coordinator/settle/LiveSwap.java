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
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** A swap that has not ended: its stored state, and the last readings of its locks, which are not stored. */
final class LiveSwap {
    private final Bytes32 id;
    private final Map<Bytes32, LockTerms> locks = new LinkedHashMap<>();
    private final Map<Bytes32, LockReading> seen = new HashMap<>();
    private SwapState state;

    LiveSwap(SwapState state) {
        this.id = state.proposal().id();
        this.state = state;
        learnLocks();
    }

    Bytes32 id() {
        return id;
    }

    SwapState state() {
        return state;
    }

    void moveTo(SwapState next) {
        state = next;
        learnLocks();
    }

    Stream<Bytes32> locksOn(ChainId chain) {
        return locks.entrySet().stream()
                .filter(lock -> lock.getValue().chain().equals(chain))
                .map(Map.Entry::getKey);
    }

    /** Keeps the readings of this swap's locks, and returns whether there were any. */
    boolean see(LockReadings readings) {
        boolean concerned = false;
        for (Bytes32 lock : locks.keySet()) {
            LockReading reading = readings.byId().get(lock);
            if (reading != null) {
                seen.put(lock, reading);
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
        return locks.entrySet().stream()
                .anyMatch(lock -> lock.getValue().leg() == leg
                        && seen.getOrDefault(lock.getKey(), LockReading.UNKNOWN).latest() != LockState.NONE);
    }

    private void learnLocks() {
        Plan plan = state.plan();
        if (plan != null && locks.isEmpty()) {
            plan.locks().forEach(terms -> locks.put(terms.id(), terms));
        }
    }
}
