package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

/**
 * One run of matching.
 *
 * @param offers how many took part
 * @param value of what matching found
 * @param swaps those that were proposed
 */
public record StoredRound(Instant time, long millis, int offers, BigDecimal value, List<Bytes32> swaps) {}
