/** Seeded markets of any size. */
@NullMarked
package dev.kula.bench.markets;

import org.jspecify.annotations.NullMarked;
