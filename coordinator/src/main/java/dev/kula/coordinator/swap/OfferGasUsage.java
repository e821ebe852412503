package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.swap.GasBudget.Usage;
import dev.kula.protocol.swap.Proposal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** The gas that swaps count against their offers' budgets. It never counts less than an agent would. */
public final class OfferGasUsage {
    private final Map<Bytes32, Usage> spent;
    private final Map<Bytes32, Usage> committed;

    /** {@code ended} is what the swaps that are no longer live have spent, by offer. */
    public OfferGasUsage(List<SwapState> live, Map<Bytes32, Usage> ended) {
        spent = new HashMap<>(ended);
        committed = new HashMap<>(ended);
        for (SwapState swap : live) {
            spentBy(swap).forEach((offer, usage) -> spent.merge(offer, usage, Usage::plus));
            add(swap.proposal());
        }
    }

    /**
     * The gas that a swap has definitely spent, by offer. The coordinator cannot see a lock that reverted, so it
     * assumes that every seat which was sent the plan has locked.
     */
    public static Map<Bytes32, Usage> spentBy(SwapState swap) {
        if (swap instanceof EndedState ended && ended.outcome() == SwapOutcome.SETTLED) {
            return byOffer(swap.proposal(), Usage::settled);
        }
        if (swap instanceof EndedState ended && ended.outcome() == SwapOutcome.BROKEN) {
            return byOffer(swap.proposal(), Usage::underWay);
        }
        boolean isOff = swap instanceof EndedState || swap.cause() != null;
        return isOff && swap.plan() != null ? byOffer(swap.proposal(), Usage::calledOff) : Map.of();
    }

    /** Counts one more swap as under way. */
    public void add(Proposal proposal) {
        byOffer(proposal, Usage::underWay).forEach((offer, usage) -> committed.merge(offer, usage, Usage::plus));
    }

    /** The gas that the offer has definitely spent. */
    public Usage spent(Bytes32 offer) {
        return spent.getOrDefault(offer, Usage.NONE);
    }

    /** The gas that the offer has spent, plus what its live swaps may still spend. */
    public Usage committed(Bytes32 offer) {
        return committed.getOrDefault(offer, Usage.NONE);
    }

    private static Map<Bytes32, Usage> byOffer(Proposal proposal, BiFunction<Proposal, Bytes32, Usage> usage) {
        return proposal.seats().stream()
                .flatMap(seat -> seat.offers().stream())
                .collect(Collectors.toMap(offer -> offer, offer -> usage.apply(proposal, offer)));
    }
}
