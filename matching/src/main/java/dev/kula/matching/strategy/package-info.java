/** Chooses, for each market, the strongest search that fits it. */
@NullMarked
package dev.kula.matching.strategy;

import org.jspecify.annotations.NullMarked;
