package dev.kula.chain;

import java.math.BigInteger;
import java.util.List;

/**
 * A mined transaction, with what it did to locks.
 *
 * @param gasPrice the wei that it paid for each unit of gas, or 0 if the node does not say
 */
public record Receipt(SourceTransaction origin, long gasUsed, BigInteger gasPrice, List<LockEvent> events) {}
