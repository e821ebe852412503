/** Follows the chains: their clocks, their logs, and the locks of live swaps. */
@NullMarked
package dev.kula.coordinator.chainsync;

import org.jspecify.annotations.NullMarked;
