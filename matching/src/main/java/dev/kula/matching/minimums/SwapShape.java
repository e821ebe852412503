package dev.kula.matching.minimums;

import static java.math.BigInteger.ZERO;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A swap with no amounts yet: cycles through one leader, with the links they share merged.
 *
 * @param links in the order first met, so that a ring's start from the leader
 */
record SwapShape(LowerBound bound, List<LeaderCycle> cycles, List<UnsizedLeg> links) {
    static SwapShape of(LowerBound bound, List<LeaderCycle> cycles) {
        Set<UnsizedLeg> links = new LinkedHashSet<>();
        cycles.forEach(cycle -> links.addAll(cycle.links()));
        return new SwapShape(bound, cycles, List.copyOf(links));
    }

    SwapShape with(LeaderCycle cycle) {
        return of(bound, Stream.concat(cycles.stream(), Stream.of(cycle)).toList());
    }

    /** A quick test, before the shape with the cycle is built. */
    boolean growsWithin(int maxLegs, LeaderCycle cycle) {
        int legs = 0;
        for (UnsizedLeg link : links) {
            legs += link.give().isRelay ? 0 : 1;
        }
        boolean grows = false;
        for (UnsizedLeg link : cycle.links()) {
            if (!links.contains(link)) {
                grows = true;
                if (!link.give().isRelay && ++legs > maxLegs) {
                    return false;
                }
            }
        }
        return grows;
    }

    SwapShape without(LeaderCycle cycle) {
        return of(bound, cycles.stream().filter(other -> !other.equals(cycle)).toList());
    }

    boolean isRing() {
        return cycles.size() == 1;
    }

    /** Whether it serves the lower bound, and no cycle of offers or of seats misses the leader. */
    boolean canSettle() {
        List<UnsizedLeg> locked =
                links.stream().filter(link -> !link.give().isRelay).toList();
        return cycles.stream().anyMatch(bound::isServedBy)
                && isAcyclicWithoutLeader(links, Map.of())
                && (locked.size() == links.size() || isAcyclicWithoutLeader(locked, seats()));
    }

    /** About how many base units each link moves when the lower bound is met. */
    double[] scales() {
        double[] scales = new double[links.size()];
        for (LeaderCycle cycle : cycles) {
            double worth = Math.min(bound.worth(), cycle.carries() / Math.min(1, cycle.gain()));
            for (UnsizedLeg link : cycle.links()) {
                double room = Math.min(link.give().room(), link.want().room());
                double units = Math.max(1, Math.min(room, ApproximateMath.over(worth, link.give().roughWorth)));
                int at = links.indexOf(link);
                scales[at] = Math.max(scales[at], units);
                worth = units * link.want().roughWorth;
            }
        }
        return scales;
    }

    /** For each link, a number of base units that divides its amount when every cycle moves whole lots. */
    BigInteger[] steps() {
        BigInteger[] steps = new BigInteger[links.size()];
        Arrays.fill(steps, ZERO);
        for (LeaderCycle cycle : cycles) {
            BigInteger[] lot = cycle.lot();
            for (int along = 0; along < lot.length; along++) {
                int at = links.indexOf(cycle.links().get(along));
                steps[at] = steps[at].gcd(lot[along]);
            }
        }
        return steps;
    }

    /** Maps each offer on a relay to the one that stands for its seat. */
    private Map<ScaledOffer, ScaledOffer> seats() {
        Map<ScaledOffer, ScaledOffer> seats = new HashMap<>();
        for (UnsizedLeg link : links) {
            if (link.give().isRelay) {
                ScaledOffer kept = seats.computeIfAbsent(link.give().offer, offer -> offer);
                ScaledOffer merged = seats.computeIfAbsent(link.want().offer, offer -> offer);
                seats.replaceAll((offer, seat) -> seat.equals(merged) ? kept : seat);
            }
        }
        return seats;
    }

    /** Peels off links whose giver waits for nobody, until none or only cycles remain. */
    private boolean isAcyclicWithoutLeader(List<UnsizedLeg> among, Map<ScaledOffer, ScaledOffer> seats) {
        Function<ScaledLine, ScaledOffer> seat = line -> seats.getOrDefault(line.offer, line.offer);
        ScaledOffer leader = seats.getOrDefault(bound.leader(), bound.leader());
        List<UnsizedLeg> left = new ArrayList<>(among);
        left.removeIf(link -> seat.apply(link.give()).equals(leader)
                || seat.apply(link.want()).equals(leader));
        Set<ScaledOffer> waiting = new HashSet<>();
        do {
            waiting.clear();
            left.forEach(link -> waiting.add(seat.apply(link.want())));
        } while (left.removeIf(link -> !waiting.contains(seat.apply(link.give()))));
        return left.isEmpty();
    }
}
