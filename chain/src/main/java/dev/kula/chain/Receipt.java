package dev.kula.chain;

import dev.kula.protocol.crypto.Address;
import java.util.List;

/** A mined transaction, with what it did to locks. */
public record Receipt(Origin origin, Address sender, long gasUsed, List<LockEvent> events) {}
