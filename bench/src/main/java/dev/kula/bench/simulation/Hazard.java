package dev.kula.bench.simulation;

import java.util.EnumSet;
import java.util.Set;

/** What a run may add to the faults and attacks that every run has. Each is drawn on its own, so they also mix. */
enum Hazard {
    /** The wallets hold little more than they need, fees spike, and the owner may spend the gas money. */
    SHORT_OF_GAS,
    /** One key has a second agent, with a journal of its own, in a second market on the same contracts. */
    TWO_MARKETS,
    /** A journal is copied, and later put back. */
    RESTORED_JOURNAL,
    /** An agent is stopped, killed or lost for good, and {@code rescue} or {@code watch} stands in. */
    AGENT_GONE,
    /** The coalition locks dust and junk to an honest owner. */
    JUNK,
    /** A chain's finality stalls for longer than its nodes keep state. */
    STALLED_FINALITY;

    static Set<Hazard> draw(Dice dice) {
        Set<Hazard> drawn = EnumSet.noneOf(Hazard.class);
        for (Hazard hazard : values()) {
            // Junk is aimed at a rescuer, so it is likelier where there is one.
            if (dice.chance(hazard == JUNK && drawn.contains(AGENT_GONE) ? 0.6 : 0.22)) {
                drawn.add(hazard);
            }
        }
        return drawn;
    }
}
