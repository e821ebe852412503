package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

/**
 * One run of matching.
 *
 * @param offers how many offers took part
 * @param value the value of what matching found
 * @param swaps the swaps that were proposed
 */
public record StoredRound(Instant time, long millis, int offers, BigDecimal value, List<Bytes32> swaps) {}
