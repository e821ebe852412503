/** The coordinator's side of one swap, as a pure state machine. Start at {@link dev.kula.coordinator.swap.SwapStateMachine}. */
@NullMarked
package dev.kula.coordinator.swap;

import org.jspecify.annotations.NullMarked;
