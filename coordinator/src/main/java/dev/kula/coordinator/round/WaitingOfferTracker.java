package dev.kula.coordinator.round;

import dev.kula.coordinator.store.StoredOffer;
import dev.kula.coordinator.store.UnfilledReason;
import dev.kula.coordinator.store.UnfilledReasonTable;
import dev.kula.matching.Reason;
import dev.kula.matching.Swap;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Records why each offer is unfilled, and raises the priority of those that rounds pass over, so that none starves. */
public final class WaitingOfferTracker {
    static final int MOST_EXPLAINED = 500;

    private final UnfilledReasonTable table;
    private Map<Bytes32, UnfilledReason> current;
    private Set<Address> absentees;
    private UnfilledOfferExplainer explainer = new UnfilledOfferExplainer(List.of(), 0, none -> Map.of());

    public WaitingOfferTracker(UnfilledReasonTable table) {
        this.table = table;
        this.current = table.all();
        this.absentees = table.absentees();
    }

    int passesOf(Bytes32 offer) {
        UnfilledReason unfilled = current.get(offer);
        return unfilled == null ? 0 : unfilled.passedOver();
    }

    /**
     * Records a round. An offer that is not examined keeps its reason and its count.
     *
     * @param present the owners whose offers could take part
     * @param sidelined the offers that were left out for a known reason, whether or not their owners are connected
     * @param inRound the ids of the offers that did
     * @param explain gives a reason for each of the given offers that the round left wholly or partly unfilled
     */
    void record(
            List<StoredOffer> open,
            Set<Address> present,
            Map<Bytes32, UnfilledReason> sidelined,
            List<Swap> swaps,
            List<String> inRound,
            Function<List<String>, Map<String, Reason>> explain) {
        Set<String> served = swaps.stream()
                .flatMap(swap -> swap.legs().stream())
                .map(leg -> leg.from())
                .collect(Collectors.toSet());
        Set<String> matched = Set.copyOf(inRound);
        explainer = new UnfilledOfferExplainer(inRound, explainer.position(), explain);
        UnfilledOfferExplainer.Slice slice = explainer.next(MOST_EXPLAINED);
        Map<Bytes32, UnfilledReason> next = new HashMap<>();
        Set<Address> away = new HashSet<>();
        for (StoredOffer offer : open) {
            UnfilledReason last = current.get(offer.id());
            UnfilledReason why = sidelined.get(offer.id());
            if (why != null) {
                next.put(offer.id(), new UnfilledReason(why.reason(), why.detail(), passesOf(offer.id())));
                continue;
            }
            if (!present.contains(offer.offer().owner())) {
                away.add(offer.offer().owner());
                Optional.ofNullable(last).ifPresent(kept -> next.put(offer.id(), kept));
                continue;
            }
            String name = offer.id().toString();
            Reason reason = slice.reasons().get(name);
            if (reason != null) {
                int passes = served.contains(name)
                        ? 0
                        : passesOf(offer.id()) + (reason instanceof Reason.PassedOver && !swaps.isEmpty() ? 1 : 0);
                next.put(offer.id(), new UnfilledReason(reason.code(), reason.words(), passes));
            } else if (last != null
                    && matched.contains(name)
                    && !slice.offers().contains(name)
                    && !served.contains(name)) {
                next.put(offer.id(), last);
            }
        }
        store(next);
        table.replaceAbsentees(absentees, away);
        absentees = away;
    }

    /** Explains more of the offers that the last round had no time for. Call it while no round is due. */
    void catchUp() {
        if (!explainer.isDone()) {
            UnfilledOfferExplainer.Slice slice = explainer.next(MOST_EXPLAINED);
            Map<Bytes32, UnfilledReason> next = new HashMap<>(current);
            for (String name : slice.offers()) {
                Bytes32 id = Bytes32.parse(name);
                Reason reason = slice.reasons().get(name);
                next.compute(
                        id,
                        (same, last) -> reason == null
                                ? null
                                : new UnfilledReason(reason.code(), reason.words(), passesOf(id)));
            }
            store(next);
        }
    }

    private void store(Map<Bytes32, UnfilledReason> next) {
        table.replace(current, next);
        current = next;
    }
}
