package dev.kula.bench.simulation;

import dev.kula.agent.rescue.RescueRules;
import dev.kula.agent.seat.SeatSafetyRules;
import java.util.Set;

/**
 * The build of Kula that a run simulates. Tests remove safeguards from the real one, to show that the simulation
 * notices.
 *
 * @param omitted the safeguards that this build lacks, besides any that its three sets of rules break
 */
record BuildVariant(SeatSafetyRules seatRules, RescueRules rescueRules, HtlcModel htlc, Set<Safeguard> omitted) {
    static final BuildVariant REAL =
            new BuildVariant(new SeatSafetyRules(), new RescueRules(), new HtlcModel(), Set.of());

    enum Safeguard {
        /** Without it, a batch of claims goes out whole or not at all. */
        SHRINKING_BATCHES,
        /** Without it, a reading fails entirely when the final block's state has been pruned. */
        READING_THE_NEWEST_BLOCK_ALONE,
        RESCUE_READS_THE_JOURNAL,
        SEARCH_AFTER_RESTORE
    }

    boolean has(Safeguard safeguard) {
        return !omitted.contains(safeguard);
    }

    BuildVariant with(SeatSafetyRules rules) {
        return new BuildVariant(rules, rescueRules, htlc, omitted);
    }

    BuildVariant with(RescueRules rules) {
        return new BuildVariant(seatRules, rules, htlc, omitted);
    }

    BuildVariant with(HtlcModel contract) {
        return new BuildVariant(seatRules, rescueRules, contract, omitted);
    }

    BuildVariant without(Safeguard safeguard) {
        return new BuildVariant(seatRules, rescueRules, htlc, Set.of(safeguard));
    }
}
