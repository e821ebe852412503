/**
 * The exact optimum of a one-for-one market with no cap, as a min-cost circulation. Start at {@link
 * dev.kula.matching.flow.Circulation}. Not part of the API.
 */
@NullMarked
package dev.kula.matching.flow;

import org.jspecify.annotations.NullMarked;
