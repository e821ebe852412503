package dev.kula.bench.simulation;

import java.util.EnumSet;
import java.util.Set;

/**
 * Optional hazards, on top of the faults and attacks that every run has. Each is drawn separately, so they also
 * combine.
 */
enum SimulationHazard {
    /** The wallets hold little more than they need, and fees spike. */
    SHORT_OF_GAS,
    /** An owner spends its gas money after its agent has accepted. */
    GAS_MONEY_SPENT,
    /** One key has a second agent, with a journal of its own, in a second market on the same contracts. */
    TWO_MARKETS,
    /** A journal is copied, and later put back. */
    RESTORED_JOURNAL,
    /** An agent is stopped, killed or lost for good, and {@code rescue} or {@code watch} takes over. */
    AGENT_GONE,
    /** The coalition locks dust and junk to an honest owner. */
    JUNK,
    /** A chain's finality stalls for longer than its nodes keep state. */
    STALLED_FINALITY;

    static Set<SimulationHazard> draw(SeededRandom random) {
        Set<SimulationHazard> drawn = EnumSet.noneOf(SimulationHazard.class);
        for (SimulationHazard hazard : values()) {
            double chance = switch (hazard) {
                case GAS_MONEY_SPENT -> 0.05;
                // Junk is aimed at a rescuer, so it is likelier where there is one.
                case JUNK -> drawn.contains(AGENT_GONE) ? 0.6 : 0.15;
                default -> 0.22;
            };
            if (random.chance(chance)) {
                drawn.add(hazard);
            }
        }
        return drawn;
    }
}
