package dev.kula.bench.simulation;

import dev.kula.agent.rescue.RescueRules;
import dev.kula.agent.seat.SeatRules;
import java.util.Set;

/**
 * The build of Kula that a run plays. Tests take parts out of the real one, to show that the simulation notices.
 *
 * @param omitted the safeguards that lie outside the three sets of rules, and that this build goes without
 */
record Variant(SeatRules seatRules, RescueRules rescueRules, HtlcModel htlc, Set<Safeguard> omitted) {
    static final Variant REAL = new Variant(new SeatRules(), new RescueRules(), new HtlcModel(), Set.of());

    enum Safeguard {
        /** Without it, a batch of claims goes out whole or not at all. */
        SHRINKING_BATCHES,
        /** Without it, a reading fails whole when the final block's state is gone. */
        READING_THE_NEWEST_BLOCK_ALONE,
        RESCUE_READS_THE_JOURNAL,
        SEARCH_AFTER_RESTORE
    }

    boolean has(Safeguard safeguard) {
        return !omitted.contains(safeguard);
    }

    Variant with(SeatRules rules) {
        return new Variant(rules, rescueRules, htlc, omitted);
    }

    Variant with(RescueRules rules) {
        return new Variant(seatRules, rules, htlc, omitted);
    }

    Variant with(HtlcModel contract) {
        return new Variant(seatRules, rescueRules, contract, omitted);
    }

    Variant without(Safeguard safeguard) {
        return new Variant(seatRules, rescueRules, htlc, Set.of(safeguard));
    }
}
