package dev.kula.matching;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Checks that every cycle of a swap passes through its leader. Settlement can order the legs' deadlines only if they do. */
final class LeaderCycleCheck {
    private LeaderCycleCheck() {}

    /** Merging offers into seats can close a new cycle, so both the offers and the seats are examined. */
    static boolean allPassThroughLeader(Swap swap) {
        return acyclicWithout(swap.leader(), swap.legs(), offer -> offer)
                && acyclicWithout(swap.leader(), swap.lockedLegs(), seats(swap));
    }

    /** Maps each offer to the one that stands for all the offers which relay legs join it to. */
    private static UnaryOperator<String> seats(Swap swap) {
        Map<String, String> joinedTo = new HashMap<>();
        UnaryOperator<String> seatOf = offer -> {
            String seat = offer;
            for (String next = joinedTo.get(seat); next != null; next = joinedTo.get(seat)) {
                seat = next;
            }
            return seat;
        };
        for (Leg leg : swap.legs()) {
            if (leg.isRelay() && !seatOf.apply(leg.from()).equals(seatOf.apply(leg.to()))) {
                joinedTo.put(seatOf.apply(leg.to()), seatOf.apply(leg.from()));
            }
        }
        return seatOf;
    }

    /** Kahn's algorithm: peel off nodes that no leg enters, until none or only cycles remain. */
    private static boolean acyclicWithout(String leader, List<Leg> legs, UnaryOperator<String> nodeOf) {
        String removed = nodeOf.apply(leader);
        Map<String, List<String>> pays = new HashMap<>();
        Map<String, Integer> entering = new HashMap<>();
        for (Leg leg : legs) {
            String from = nodeOf.apply(leg.from());
            String to = nodeOf.apply(leg.to());
            if (!from.equals(removed) && !to.equals(removed)) {
                pays.computeIfAbsent(from, node -> new ArrayList<>()).add(to);
                entering.merge(to, 1, Integer::sum);
            }
        }
        Deque<String> free = new ArrayDeque<>(pays.keySet());
        free.removeIf(entering::containsKey);
        while (!free.isEmpty()) {
            for (String next : pays.getOrDefault(free.pop(), List.of())) {
                if (entering.merge(next, -1, Integer::sum) == 0) {
                    entering.remove(next);
                    free.push(next);
                }
            }
        }
        return entering.isEmpty();
    }
}
