package dev.kula.protocol.swap;

import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns a swap's legs into a proposal. Legs into the leader end first; legs into any other seat end one reaction time
 * later for each leg of the longest way from that seat to the leader (Herlihy, Atomic Cross-Chain Swaps, 2018).
 *
 * @param first the deadline of the legs into the leader
 */
public record DeadlineLadder(Instant first, Duration reactionTime) {

    /**
     * Seats the offers and sets their deadlines.
     *
     * @throws IllegalArgumentException if the legs form no swap, as when a cycle misses the leader
     */
    public Proposal propose(
            Bytes32 market, Bytes32 salt, List<Leg> legs, Bytes32 leader, Function<Bytes32, Address> ownerOf) {
        List<List<Bytes32>> groups = joinedByRelays(legs, leader);
        Map<List<Bytes32>, Integer> distances = new HashMap<>(Map.of(groups.getFirst(), 0));
        List<Seat> seats = new ArrayList<>();
        for (List<Bytes32> offers : groups) {
            int distance = longestWay(offers, groups, legs, distances, 0);
            seats.add(new Seat(
                    ownerOf.apply(offers.getFirst()), offers, first.plus(reactionTime.multipliedBy(distance))));
        }
        return new Proposal(market, salt, seats, legs, 0, reactionTime);
    }

    /** Groups the offers that relays join into seats, with the leader's group first. */
    private static List<List<Bytes32>> joinedByRelays(List<Leg> legs, Bytes32 leader) {
        List<List<Bytes32>> groups = Stream.concat(
                        Stream.of(leader), legs.stream().flatMap(leg -> Stream.of(leg.from(), leg.to())))
                .distinct()
                .map(List::of)
                .collect(Collectors.toCollection(ArrayList::new));
        for (Leg leg : legs) {
            int from = indexOf(groups, leg.from());
            int to = indexOf(groups, leg.to());
            if (leg.isRelay() && from != to) {
                List<Bytes32> joining = groups.remove(Math.max(from, to));
                int kept = Math.min(from, to);
                groups.set(
                        kept,
                        Stream.concat(groups.get(kept).stream(), joining.stream())
                                .toList());
            }
        }
        return groups;
    }

    private static int indexOf(List<List<Bytes32>> groups, Bytes32 offer) {
        return IntStream.range(0, groups.size())
                .filter(i -> groups.get(i).contains(offer))
                .findFirst()
                .orElseThrow();
    }

    private static int longestWay(
            List<Bytes32> from,
            List<List<Bytes32>> groups,
            List<Leg> legs,
            Map<List<Bytes32>, Integer> known,
            int walked) {
        Integer distance = known.get(from);
        if (distance != null) {
            return distance;
        }
        Require.that(walked < groups.size(), "every cycle of a swap passes through its leader");
        int longest = 0;
        for (Leg leg : legs) {
            if (!leg.isRelay() && from.contains(leg.from())) {
                longest = Math.max(
                        longest,
                        1 + longestWay(groups.get(indexOf(groups, leg.to())), groups, legs, known, walked + 1));
            }
        }
        known.put(from, longest);
        return longest;
    }
}
