package dev.kula.coordinator.settle;

import dev.kula.coordinator.store.NoShowBanTable;
import dev.kula.coordinator.swap.AbortCause;
import dev.kula.coordinator.swap.NoShow;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Address;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The owners that rounds leave out: for a minute after a swap stops at their seat, and for longer after a no-show. */
public final class OwnerSuspensions {
    private static final Duration SUSPENSION = Duration.ofMinutes(1);

    private final NoShowBanTable bans;
    private final InstantSource clock;
    private final Map<Address, Suspension> suspended = new ConcurrentHashMap<>();

    private record Suspension(Instant until, String cause) {}

    public OwnerSuspensions(NoShowBanTable bans, InstantSource clock) {
        this.bans = bans;
        this.clock = clock;
    }

    void add(Address owner, String cause) {
        suspended.put(owner, new Suspension(clock.instant().plus(SUSPENSION), cause));
    }

    /** The owners that sit out now, each with the reason for which its swap stopped. */
    public Map<Address, String> causes() {
        Instant now = clock.instant();
        suspended.values().removeIf(suspension -> !suspension.until().isAfter(now));
        return suspended.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, each -> each.getValue().cause()));
    }

    /** Bans the owners that a swap's next state names for the first time, in the same transaction as {@code save}. */
    void banNewNoShows(SwapState before, SwapState next, Runnable save) {
        Set<Address> owners = noShowsOf(next);
        owners.removeAll(noShowsOf(before));
        if (owners.isEmpty()) {
            save.run();
        } else {
            bans.add(owners, next.proposal().id(), clock.instant(), save);
        }
    }

    private static Set<Address> noShowsOf(SwapState swap) {
        AbortCause cause = swap.cause();
        List<NoShow> noShows = cause == null ? List.of() : cause.noShows();
        return noShows.stream()
                .map(noShow -> swap.proposal().seats().get(noShow.seat()).owner())
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** Those of the owners that may take part. */
    public Set<Address> eligibleAmong(Set<Address> owners) {
        Instant now = clock.instant();

        Set<Address> present = new HashSet<>(owners);
        present.removeAll(causes().keySet());
        bans.bannedAt(now).forEach(present::remove);
        return present;
    }
}
