/** The service that takes offers, finds swaps and sees them through. Start at {@link dev.kula.coordinator.Coordinator}. */
@NullMarked
package dev.kula.coordinator;

import org.jspecify.annotations.NullMarked;
