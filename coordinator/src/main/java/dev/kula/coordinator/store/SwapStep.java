package dev.kula.coordinator.store;

import java.time.Instant;

/** When a swap first showed a state, by the coordinator's clock. */
public record SwapStep(String state, Instant time) {}
