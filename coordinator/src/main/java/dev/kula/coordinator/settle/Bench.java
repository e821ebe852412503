package dev.kula.coordinator.settle;

import dev.kula.coordinator.store.Bar;
import dev.kula.coordinator.store.BarTable;
import dev.kula.coordinator.swap.Cause;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.swap.Proposal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The owners that rounds leave out: for a minute after any swap that stopped at their seat, and longer for a no-show. */
public final class Bench {
    private static final Duration SIT_OUT = Duration.ofMinutes(1);

    private final BarTable bars;
    private final InstantSource clock;
    private final Map<Address, Instant> until = new ConcurrentHashMap<>();

    public Bench(BarTable bars, InstantSource clock) {
        this.bars = bars;
        this.clock = clock;
    }

    void add(Address owner) {
        until.put(owner, clock.instant().plus(SIT_OUT));
    }

    /** Bars the no-shows of a swap that has just been called off, together with the write that stores it. */
    void bar(Proposal proposal, Cause cause, Runnable save) {
        Set<Address> owners = cause.noShows().stream()
                .map(noShow -> proposal.seats().get(noShow.seat()).owner())
                .collect(Collectors.toSet());
        bars.add(owners, proposal.id(), clock.instant(), save);
    }

    /** The bar that is in force, if any. */
    public Optional<Bar> barOf(Address owner) {
        return bars.find(owner).filter(bar -> bar.until().isAfter(clock.instant()));
    }

    public Set<Address> sittingOut() {
        Instant now = clock.instant();
        until.values().removeIf(end -> !end.isAfter(now));
        Set<Address> owners = new HashSet<>(until.keySet());
        owners.addAll(bars.barredAt(now));
        return owners;
    }
}
