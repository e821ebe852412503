/** Rounds: what is left of the open offers goes to matching, and what it finds is checked and proposed. */
@NullMarked
package dev.kula.coordinator.round;

import org.jspecify.annotations.NullMarked;
