package dev.kula.agent.seat;

import dev.kula.protocol.lock.RefundWaiver;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The checked waivers for a seat's outgoing legs. The relayer's grace period starts when the last one arrived. */
public record HeldWaivers(List<RefundWaiver> all, Instant heardAt) {
    public static final HeldWaivers NONE = new HeldWaivers(List.of(), Instant.EPOCH);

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
