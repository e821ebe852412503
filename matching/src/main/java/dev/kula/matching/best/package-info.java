/** Chooses, for each market, the strongest search that fits it. */
@NullMarked
package dev.kula.matching.best;

import org.jspecify.annotations.NullMarked;
