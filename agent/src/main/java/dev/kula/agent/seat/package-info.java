/** A seat's part in one swap, as a pure state machine, and the rules that keep it from paying without being paid. */
@NullMarked
package dev.kula.agent.seat;

import org.jspecify.annotations.NullMarked;
