package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;

/** The secrets that seats have handed over, each checked against its seat's hash. */
public record ReleasedSecrets(Map<Integer, Secret> bySeat) {
    static final ReleasedSecrets NONE = new ReleasedSecrets(Map.of());

    public ReleasedSecrets {
        bySeat = Collections.unmodifiableMap(new TreeMap<>(bySeat));
    }

    /**
     * Adds a released secret and continues with {@code next}, or stays in {@code state} if the secret is wrong or
     * already known.
     */
    SwapTransition take(
            MessageToCoordinator.Release release,
            SwapEvent.MessageReceived heard,
            SwapState state,
            Function<ReleasedSecrets, SwapTransition> next) {
        Plan plan = Objects.requireNonNull(state.plan());
        if (plan.proposal().isInner(release.seat())) {
            return SwapTransition.to(state).refuse(heard, "an inner seat has no secret to release");
        }
        if (!release.secret().hash().equals(plan.hashOf(release.seat()))) {
            return SwapTransition.to(state)
                    .refuse(heard, "the secret does not match the hash that the seat accepted with");
        }
        Map<Integer, Secret> more = new HashMap<>(bySeat);
        return more.put(release.seat(), release.secret()) == null
                ? next.apply(new ReleasedSecrets(more))
                : SwapTransition.to(state);
    }

    List<Integer> missingFollowers(Proposal proposal) {
        return proposal.crossingSeats().stream()
                .filter(seat -> seat != proposal.leader() && !bySeat.containsKey(seat))
                .toList();
    }

    /** In seat order. */
    List<Secret> secrets() {
        return List.copyOf(bySeat.values());
    }
}
