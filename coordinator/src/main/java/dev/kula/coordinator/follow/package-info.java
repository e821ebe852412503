/** Follows the chains: their clocks, their logs, and the locks of live swaps. */
@NullMarked
package dev.kula.coordinator.follow;

import org.jspecify.annotations.NullMarked;
