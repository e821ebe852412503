package dev.kula.chain;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.util.List;

/** Which logs to search for. A node can answer each of these from its index. */
public sealed interface EventFilter {
    /** Every log of both contracts. */
    record Everything() implements EventFilter {}

    /** Every {@code Locked} log. */
    record AllLocks() implements EventFilter {}

    /** The {@code Locked} logs of an address's outgoing legs. */
    record LocksFrom(Address sender) implements EventFilter {}

    /** The {@code Locked} logs of an address's incoming legs. */
    record LocksTo(Address recipient) implements EventFilter {}

    /** The {@code Locked} logs of one swap. */
    record LocksUnder(Bytes32 hashlock) implements EventFilter {}

    /** The claims, refunds, failed payouts and withdrawals of these locks. */
    record Outcomes(List<Bytes32> locks) implements EventFilter {}
}
