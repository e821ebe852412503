/** Reads target weights and expected returns, for rebalancing. */
@NullMarked
package dev.kula.formats.portfolio;

import org.jspecify.annotations.NullMarked;
