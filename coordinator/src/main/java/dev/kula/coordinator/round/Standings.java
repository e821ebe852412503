package dev.kula.coordinator.round;

import dev.kula.coordinator.store.Standing;
import dev.kula.coordinator.store.StandingTable;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.matching.Reason;
import dev.kula.matching.Swap;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Remembers why each offer waits, and lifts those that rounds pass over, so that none starves. */
public final class Standings {
    private final StandingTable table;
    private Map<Bytes32, Standing> current;

    public Standings(StandingTable table) {
        this.table = table;
        this.current = table.all();
    }

    int passesOf(Bytes32 offer) {
        Standing standing = current.get(offer);
        return standing == null ? 0 : standing.passedOver();
    }

    /**
     * Records a round.
     *
     * @param present the owners whose offers could take part
     * @param reasons by offer id, for the offers in the round that it left wholly or partly unfilled
     */
    void record(List<StoredOffer> open, Set<Address> present, List<Swap> swaps, Map<String, Reason> reasons) {
        Set<String> served = swaps.stream()
                .flatMap(swap -> swap.legs().stream())
                .map(leg -> leg.from())
                .collect(Collectors.toSet());
        Map<Bytes32, Standing> next = new HashMap<>();
        for (StoredOffer offer : open) {
            String name = offer.id().toString();
            Reason reason = reasons.get(name);
            int passes = served.contains(name)
                    ? 0
                    : passesOf(offer.id()) + (reason instanceof Reason.PassedOver && !swaps.isEmpty() ? 1 : 0);
            if (reason != null) {
                next.put(offer.id(), new Standing(reason.code(), reason.words(), passes));
            } else if (!present.contains(offer.offer().owner())) {
                next.put(
                        offer.id(),
                        new Standing(
                                "owner-away",
                                "Its agent is not connected, or sits out after holding up a swap.",
                                passes));
            }
        }
        table.replace(current, next);
        current = next;
    }
}
