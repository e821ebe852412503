/** The search under a cap for single items, as in want lists and kidney exchanges. Start at {@code SingleItemSearch}. */
@NullMarked
package dev.kula.matching.items;

import org.jspecify.annotations.NullMarked;
