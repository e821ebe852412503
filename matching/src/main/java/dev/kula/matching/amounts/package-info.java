/** Exact amounts for a ring with rates: what its limits leave, who gets its surplus, and whether it is dust. */
@NullMarked
package dev.kula.matching.amounts;

import org.jspecify.annotations.NullMarked;
