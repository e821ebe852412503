/**
 * Meets lower bounds: {@code min}, {@code minWorth}, and the one whole unit of a thing that cannot be divided. Where no
 * ring is enough, it joins several cycles through one leader into a swap. Not part of the API.
 */
@NullMarked
package dev.kula.matching.minimums;

import org.jspecify.annotations.NullMarked;
