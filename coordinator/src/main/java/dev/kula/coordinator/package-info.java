/**
 * The service that accepts offers, finds swaps and drives their settlement. Start at
 * {@link dev.kula.coordinator.Coordinator}.
 */
@NullMarked
package dev.kula.coordinator;

import org.jspecify.annotations.NullMarked;
