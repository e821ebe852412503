/** The exact optimum of a barter market with no cap, as a min-cost circulation. Start at {@code Circulation}. */
@NullMarked
package dev.kula.matching.flow;

import org.jspecify.annotations.NullMarked;
