package dev.kula.protocol.lock;

import dev.kula.protocol.crypto.Bytes32;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** What a party's own nodes show of some locks, by lock id. */
public record LockReadings(Map<Bytes32, LockReading> byId) {
    public static final LockReadings NONE = new LockReadings(Map.of());

    public LockReadings {
        byId = Map.copyOf(byId);
    }

    public LockReading of(LockTerms lock) {
        return byId.getOrDefault(lock.id(), LockReading.UNKNOWN);
    }

    public LockReadings plus(LockReadings newer) {
        Map<Bytes32, LockReading> both = new HashMap<>(byId);
        both.putAll(newer.byId);
        return new LockReadings(both);
    }

    /**
     * The later of the wall clock and every chain's clock, so that a slow clock never makes a deadline look further
     * away.
     */
    public Instant latestTime(Instant wallTime) {
        return Stream.concat(Stream.of(wallTime), byId.values().stream().map(LockReading::latestTime))
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }
}
