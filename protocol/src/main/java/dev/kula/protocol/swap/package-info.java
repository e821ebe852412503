/** The values that describe a swap: legs and seats, the proposal with its ladder of deadlines, and the plan. */
@NullMarked
package dev.kula.protocol.swap;

import org.jspecify.annotations.NullMarked;
