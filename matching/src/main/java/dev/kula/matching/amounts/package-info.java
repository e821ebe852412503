/** Exact amounts for a ring with rates: how much it can carry, who gets its surplus, and whether it is dust. */
@NullMarked
package dev.kula.matching.amounts;

import org.jspecify.annotations.NullMarked;
