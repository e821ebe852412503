package dev.kula.coordinator.round;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.swap.Proposal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts each owner's legs under way, so that no swap is proposed that its agent would refuse as one too many. */
final class Workload {
    private record Side(Address owner, boolean gives) {}

    private final Map<Side, Integer> legs = new HashMap<>();

    Workload(List<Proposal> live) {
        live.forEach(proposal -> add(legsOf(proposal)));
    }

    /** Counts the swap in, if every owner has room for it. */
    boolean takeOn(Proposal proposal) {
        Map<Side, Integer> more = legsOf(proposal);
        boolean fits = more.entrySet().stream()
                .allMatch(side ->
                        legs.getOrDefault(side.getKey(), 0) + side.getValue() <= Proposal.MOST_LIVE_LEGS_AN_OWNER);
        if (fits) {
            add(more);
        }
        return fits;
    }

    private void add(Map<Side, Integer> more) {
        more.forEach((side, count) -> legs.merge(side, count, Integer::sum));
    }

    private static Map<Side, Integer> legsOf(Proposal proposal) {
        return proposal.legs().stream()
                .filter(leg -> !leg.isRelay())
                .flatMap(leg -> Stream.of(
                        new Side(proposal.ownerOf(leg.from()), true), new Side(proposal.ownerOf(leg.to()), false)))
                .collect(Collectors.toMap(side -> side, side -> 1, Integer::sum));
    }
}
