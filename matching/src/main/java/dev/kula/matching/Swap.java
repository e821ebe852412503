package dev.kula.matching;

import java.util.List;

/**
 * Legs that settle all together or not at all.
 *
 * @param leader the id of an offer that every cycle passes through, before and after relays are merged into seats
 * @param legs relay legs included; a ring's legs come in order, starting from the leader
 */
public record Swap(String leader, List<Leg> legs) {
    public Swap {
        legs = List.copyOf(legs);
    }

    /** The legs that move on a chain and count toward the cap: all but relays. */
    public List<Leg> lockedLegs() {
        return legs.stream().filter(leg -> !leg.isRelay()).toList();
    }
}
