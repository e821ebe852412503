/** The search under a cap for barter in quantities. Start at {@code QuantitySearch}. */
@NullMarked
package dev.kula.matching.quantities;

import org.jspecify.annotations.NullMarked;
