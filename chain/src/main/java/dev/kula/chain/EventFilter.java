package dev.kula.chain;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.util.List;

/** Which logs to search for. Each is a search that a node can answer from its index. */
public sealed interface EventFilter {
    /** Every log of the Htlc. */
    record Everything() implements EventFilter {}

    /** The making of every lock. */
    record AllLocks() implements EventFilter {}

    /** The making of an address's outgoing locks. */
    record LocksFrom(Address sender) implements EventFilter {}

    /** The making of an address's incoming locks. */
    record LocksTo(Address recipient) implements EventFilter {}

    /** The making of one swap's locks. */
    record LocksUnder(Bytes32 hashlock) implements EventFilter {}

    /** What became of these locks. */
    record Outcomes(List<Bytes32> locks) implements EventFilter {}
}
