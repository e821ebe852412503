package dev.kula.coordinator.swap;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.swap.Plan;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Every secret is out, in seat order. What can be claimed is claimed, and what has expired is refunded. */
public record Claiming(Plan plan, List<Secret> secrets) implements SwapState {

    public Claiming {
        secrets = List.copyOf(secrets);
    }

    static Step ifComplete(Plan plan, List<Secret> candidates, SwapState otherwise) {
        return plan.arrange(candidates)
                .map(secrets ->
                        Step.to(new Claiming(plan, secrets)).tellEveryone(new ToAgent.Secrets(plan.id(), secrets)))
                .orElseGet(() -> Step.to(otherwise));
    }

    /** The parties have begun to claim by themselves. The swap stays as it is until a log yields the secrets. */
    static Step awaitSecrets(SwapState state, Plan plan, Locks locks) {
        return locks.every(Locks.Lock::isOver)
                ? Step.to(Ended.of(plan, locks, null))
                : Step.to(state).and(locks.searchesForSecrets()).and(locks.refundsDue(List.of()));
    }

    Step on(SwapEvent event) {
        if (event instanceof SwapEvent.Greeted(Address owner)) {
            return Step.to(this).tell(owner, new ToAgent.Secrets(plan.id(), secrets));
        }
        if (event instanceof SwapEvent.Observed observed) {
            Locks locks = Locks.of(plan, observed.readings());
            return locks.every(Locks.Lock::isOver)
                    ? Step.to(Ended.of(plan, locks, null))
                    : Step.to(this)
                            .and(wouldBreak(locks) ? List.of() : claims(locks))
                            .and(locks.refundsDue(List.of()));
        }
        return Step.to(this);
    }

    /** After a long outage a leg may be past saving. A first claim would then make its recipient pay for nothing. */
    private static boolean wouldBreak(Locks locks) {
        return !locks.any(Locks.Lock::isClaimed)
                && locks.any(lock -> !lock.isUnread()
                        && !lock.seen().isClaimable(lock.terms().deadline()));
    }

    private List<Effect> claims(Locks locks) {
        Map<ChainId, List<Terms>> byChain = locks.all().stream()
                .filter(lock -> lock.seen().isClaimable(lock.terms().deadline()))
                .map(Locks.Lock::terms)
                .collect(Collectors.groupingBy(Terms::chain, LinkedHashMap::new, Collectors.toList()));
        return byChain.entrySet().stream()
                .<Effect>map(legs -> new Effect.ClaimLegs(legs.getKey(), legs.getValue(), secrets))
                .toList();
    }
}
