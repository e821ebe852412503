package dev.kula.agent.seat;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.RefundWaiver;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The checked waivers for a seat's outgoing legs. The relayer's grace period starts when the last one arrived. */
public record HeldWaivers(List<RefundWaiver> all, Instant heardAt) {
    public static final HeldWaivers NONE = new HeldWaivers(List.of(), Instant.EPOCH);

    HeldWaivers plus(List<RefundWaiver> heard, Instant now) {
        Map<Bytes32, RefundWaiver> byLock = new LinkedHashMap<>();
        Stream.concat(all.stream(), heard.stream()).forEach(waiver -> byLock.putIfAbsent(waiver.lock(), waiver));
        return byLock.size() == all.size() ? this : new HeldWaivers(List.copyOf(byLock.values()), now);
    }
}
