/**
 * Meets lower bounds: {@code min}, {@code minWorth}, and the one whole unit of a thing that cannot be divided. Where no
 * ring is enough, it joins several cycles through one leader into a swap. Start at {@code LowerBoundSearch}.
 */
@NullMarked
package dev.kula.matching.minimums;

import org.jspecify.annotations.NullMarked;
