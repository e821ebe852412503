package dev.kula.cli.demo;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Moves the chains' clocks when only the passing of time can end a swap, which spares the viewer the wait. */
final class ChainClockAdvancer {
    private static final Duration LEAST_QUIET = Duration.ofMillis(1500);

    private final NetworkConfig network;
    private final Duration quiet;
    private List<SwapSnapshot> last = List.of();
    private Instant lastChange = Instant.now();
    private Instant reached = Instant.EPOCH;

    ChainClockAdvancer(NetworkConfig network, Duration blockTime) {
        this.network = network;
        this.quiet = LEAST_QUIET
                .plus(blockTime.multipliedBy(2))
                .plusMillis(4L * network.chains().getFirst().pollMillis());
    }

    /**
     * The time to move to, if every live swap waits for someone who is gone and nothing has happened for a while.
     *
     * @param missingFrom the owners that are gone, and that a swap cannot settle without
     */
    Optional<Instant> destination(List<SwapSnapshot> swaps, Function<SwapSnapshot, Set<Address>> missingFrom) {
        if (!swaps.equals(last)) {
            last = swaps;
            lastChange = Instant.now();
        }
        Duration still = Duration.between(lastChange, Instant.now());
        List<Optional<Instant>> waits = swaps.stream()
                .filter(swap -> !swap.hasEnded())
                .map(swap -> awaited(swap, missingFrom.apply(swap), still))
                .toList();
        if (still.compareTo(quiet) < 0 || waits.contains(Optional.<Instant>empty())) {
            return Optional.empty();
        }
        Optional<Instant> next = waits.stream().flatMap(Optional::stream).min(Comparator.naturalOrder());
        next.ifPresent(time -> {
            reached = time;
            lastChange = Instant.now();
        });
        return next;
    }

    /** The time that a swap is waiting for, if only time can end it. On a busy machine a running agent may just be slow, so it gets far longer. */
    private Optional<Instant> awaited(SwapSnapshot swap, Set<Address> gone, Duration still) {
        Proposal proposal = swap.proposal();
        boolean patienceSpent = still.compareTo(network.grace().multipliedBy(2)) > 0;
        Predicate<List<Address>> lacksOne = needed -> !Collections.disjoint(gone, needed);
        if (!swap.isAborting()) {
            boolean heldUp =
                    gone.stream().anyMatch(owner -> !proposal.seatsOf(owner).isEmpty());
            boolean othersAreDone = swap.state().equals("accepting")
                    || swap.legsThatAre(LockState.NONE).stream().allMatch(leg -> lacksOne.test(swap.mustLock(leg)));
            return Optional.of(proposal.releaseBy().plusSeconds(1))
                    .filter(time -> heldUp && (othersAreDone || patienceSpent) && time.isAfter(reached));
        }
        return Stream.concat(
                        swap.legsThatAre(LockState.LOCKED).stream(),
                        patienceSpent ? swap.legsThatAre(LockState.NONE).stream() : Stream.<Leg>empty())
                .filter(leg -> reached.isBefore(proposal.deadlineOf(leg)))
                .min(Comparator.comparing(proposal::deadlineOf))
                .filter(first -> patienceSpent || lacksOne.test(swap.mustWaive(first)))
                .map(proposal::deadlineOf);
    }
}
