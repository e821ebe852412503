package dev.kula.coordinator.market;

import java.util.List;

/**
 * Rings that are one offer short.
 *
 * @param complete false if there may be more
 */
public record OpenRings(List<RingView> items, boolean complete) {}
