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
    STALLED_FINALITY,
    /** The market has opted in to joint locks. The hazards that follow arise only there. */
    JOINT_LOCKS,
    /** A hostile coordinator makes up which legs share a lock, which seats are inner, and who must waive. */
    FORGED_LAYOUT,
    /** A hostile coordinator keeps the signatures of a swap, calls it off, and proposes its offers again. */
    PROPOSED_AGAIN,
    /** A wallet holds no gas at all. */
    NO_GAS,
    /** An agent whose seats are inner goes offline for minutes once it has signed. */
    OFFLINE_AFTER_SIGNING;

    static Set<SimulationHazard> draw(SeededRandom random, boolean isJoint) {
        Set<SimulationHazard> drawn = EnumSet.noneOf(SimulationHazard.class);
        for (SimulationHazard hazard :
                EnumSet.range(SHORT_OF_GAS, isJoint ? OFFLINE_AFTER_SIGNING : STALLED_FINALITY)) {
            double chance = switch (hazard) {
                case JOINT_LOCKS -> 1;
                case GAS_MONEY_SPENT -> 0.05;
                case PROPOSED_AGAIN, NO_GAS -> 0.12;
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
