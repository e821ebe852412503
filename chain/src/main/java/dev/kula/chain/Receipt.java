package dev.kula.chain;

import java.util.List;

/** A mined transaction, with what it did to locks. */
public record Receipt(SourceTransaction origin, long gasUsed, List<LockEvent> events) {}
