/** Reads current prices and price histories. */
@NullMarked
package dev.kula.formats.prices;

import org.jspecify.annotations.NullMarked;
