package dev.kula.coordinator.settle;

import dev.kula.protocol.crypto.Address;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The owners that sit out for having held a swap up, so that the others can match without them. */
public final class Bench {
    private static final Duration SIT_OUT = Duration.ofMinutes(1);

    private final InstantSource clock;
    private final Map<Address, Instant> until = new HashMap<>();

    public Bench(InstantSource clock) {
        this.clock = clock;
    }

    synchronized void add(Address owner) {
        until.put(owner, clock.instant().plus(SIT_OUT));
    }

    public synchronized Set<Address> sittingOut() {
        Instant now = clock.instant();
        until.values().removeIf(end -> !end.isAfter(now));
        return Set.copyOf(until.keySet());
    }
}
