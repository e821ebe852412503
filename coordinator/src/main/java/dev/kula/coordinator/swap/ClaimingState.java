package dev.kula.coordinator.swap;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.swap.Plan;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Every secret is known, in seat order. Locks that can be claimed are claimed, and those that have expired are
 * refunded.
 */
public record ClaimingState(Plan plan, List<Secret> secrets) implements SwapState {

    public ClaimingState {
        secrets = List.copyOf(secrets);
    }

    static SwapTransition ifComplete(Plan plan, List<Secret> candidates, SwapState otherwise) {
        return plan.arrange(candidates)
                .map(secrets -> SwapTransition.to(new ClaimingState(plan, secrets))
                        .tellEveryone(new MessageToAgent.Secrets(plan.id(), secrets)))
                .orElseGet(() -> SwapTransition.to(otherwise));
    }

    /**
     * The parties have begun to claim by themselves, and the swap stays as it is until a log yields the secrets. A direct
     * swap has none, and waits here only to become final.
     */
    static SwapTransition awaitSecrets(SwapState state, Plan plan, ObservedLocks locks) {
        return locks.every(ObservedLocks.Lock::isOver)
                ? SwapTransition.to(EndedState.of(plan, locks, null))
                : SwapTransition.to(state).and(locks.searchesForSecrets()).and(locks.refundsDue(List.of()));
    }

    SwapTransition on(SwapEvent event) {
        if (event instanceof SwapEvent.OwnerConnected(Address owner)) {
            return SwapTransition.to(this).tell(owner, new MessageToAgent.Secrets(plan.id(), secrets));
        }
        if (event instanceof SwapEvent.Observed observed) {
            ObservedLocks locks = ObservedLocks.of(plan, observed.readings());
            return locks.every(ObservedLocks.Lock::isOver)
                    ? SwapTransition.to(EndedState.of(plan, locks, null))
                    : SwapTransition.to(this)
                            .and(wouldBreak(locks) ? List.of() : claims(locks))
                            .and(locks.refundsDue(List.of()));
        }
        return SwapTransition.to(this);
    }

    /**
     * After a long outage a leg may have expired. Making the first claim would then have that leg's recipient pay
     * without being paid.
     */
    private static boolean wouldBreak(ObservedLocks locks) {
        return !locks.any(ObservedLocks.Lock::isClaimed)
                && locks.any(lock -> !lock.isUnread()
                        && !lock.seen().isClaimable(lock.terms().deadline()));
    }

    private List<SwapEffect> claims(ObservedLocks locks) {
        Map<ChainId, List<LockTerms>> byChain = locks.all().stream()
                .filter(lock -> lock.seen().isClaimable(lock.terms().deadline()))
                .map(ObservedLocks.Lock::terms)
                .collect(Collectors.groupingBy(LockTerms::chain, LinkedHashMap::new, Collectors.toList()));
        return byChain.entrySet().stream()
                .<SwapEffect>map(legs -> new SwapEffect.ClaimLegs(legs.getKey(), legs.getValue(), secrets))
                .toList();
    }
}
