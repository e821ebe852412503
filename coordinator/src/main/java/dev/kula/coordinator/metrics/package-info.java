/** What Prometheus reads at {@code /metrics}. */
@NullMarked
package dev.kula.coordinator.metrics;

import org.jspecify.annotations.NullMarked;
