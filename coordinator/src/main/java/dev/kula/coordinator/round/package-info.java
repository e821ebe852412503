/**
 * Matching rounds: the unfilled parts of open offers are matched, and the swaps that are found are checked and
 * proposed.
 */
@NullMarked
package dev.kula.coordinator.round;

import org.jspecify.annotations.NullMarked;
