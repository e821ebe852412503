package dev.kula.agent.seat;

import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The checked waivers for a seat's outgoing legs. The relayer's grace period starts when the last one arrived. */
public record HeldWaivers(List<RefundWaiver> all, Instant heardAt) {
    public static final HeldWaivers NONE = new HeldWaivers(List.of(), Instant.EPOCH);

    /** The valid waivers of these legs. Only the first for each party is checked, which bounds the work of one message. */
    public static List<RefundWaiver> validAmong(List<RefundWaiver> heard, List<LockTerms> legs, NetworkConfig network) {
        return legs.stream()
                .flatMap(leg -> leg.mustWaive().stream()
                        .flatMap(party -> heard.stream()
                                .filter(waiver -> waiver.isFrom(party, leg))
                                .limit(1))
                        .filter(waiver -> waiver.isValidFor(leg, network.htlc(leg.chain()))))
                .toList();
    }

    HeldWaivers plus(List<RefundWaiver> heard, Instant now) {
        List<RefundWaiver> more = new ArrayList<>(all);
        for (RefundWaiver waiver : heard) {
            if (more.stream().noneMatch(waiver::repeats)) {
                more.add(waiver);
            }
        }
        return more.size() == all.size() ? this : new HeldWaivers(List.copyOf(more), now);
    }
}
