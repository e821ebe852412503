/** Drives the swap state machines: it stores each new state, then runs the effects. */
@NullMarked
package dev.kula.coordinator.settle;

import org.jspecify.annotations.NullMarked;
