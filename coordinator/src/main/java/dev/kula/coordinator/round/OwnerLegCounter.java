package dev.kula.coordinator.round;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts each owner's live legs, so that no swap is proposed that would exceed its agent's limits. */
final class OwnerLegCounter {
    private sealed interface Side {}

    private record Outgoing(Address owner) implements Side {}

    private record Incoming(Address owner) implements Side {}

    private record IncomingOn(Address owner, ChainId chain) implements Side {}

    private final Map<Side, Integer> legs = new HashMap<>();
    private final ToIntFunction<ChainId> mostLegsToClaim;

    /** {@code mostLegsToClaim} gives how many live incoming legs an agent accepts on a chain. */
    OwnerLegCounter(List<Proposal> live, ToIntFunction<ChainId> mostLegsToClaim) {
        this.mostLegsToClaim = mostLegsToClaim;
        live.forEach(proposal -> add(legsOf(proposal)));
    }

    /** Adds the swap's legs if every owner has capacity for them, and returns whether it did. */
    boolean takeOn(Proposal proposal) {
        Map<Side, Integer> more = legsOf(proposal);
        boolean fits = more.entrySet().stream()
                .allMatch(side -> legs.getOrDefault(side.getKey(), 0) + side.getValue() <= limitOf(side.getKey()));
        if (fits) {
            add(more);
        }
        return fits;
    }

    /** The legs that exceed their recipient's limit even with no other live swap, so that waiting cannot help. */
    List<Leg> tooManyToClaim(Proposal proposal) {
        Map<Side, Integer> own = legsOf(proposal);
        return proposal.legs().stream()
                .filter(leg -> sidesOf(leg, proposal)
                        .anyMatch(side -> side instanceof IncomingOn && own.getOrDefault(side, 0) > limitOf(side)))
                .toList();
    }

    private int limitOf(Side side) {
        return side instanceof IncomingOn incoming
                ? mostLegsToClaim.applyAsInt(incoming.chain())
                : Proposal.MOST_LIVE_LEGS_AN_OWNER;
    }

    private void add(Map<Side, Integer> more) {
        more.forEach((side, count) -> legs.merge(side, count, Integer::sum));
    }

    private static Map<Side, Integer> legsOf(Proposal proposal) {
        return proposal.legs().stream()
                .flatMap(leg -> sidesOf(leg, proposal))
                .collect(Collectors.toMap(side -> side, side -> 1, Integer::sum));
    }

    private static Stream<Side> sidesOf(Leg leg, Proposal proposal) {
        if (!(leg.asset() instanceof ChainAsset asset)) {
            return Stream.empty();
        }
        Address recipient = proposal.ownerOf(leg.to());
        return Stream.of(
                new Outgoing(proposal.ownerOf(leg.from())),
                new Incoming(recipient),
                new IncomingOn(recipient, asset.chain()));
    }
}
