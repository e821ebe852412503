/** Generalized networks: prices on the assets choose the trades, and rings pair demanding ones with generous ones. */
@NullMarked
package dev.kula.matching.rates;

import org.jspecify.annotations.NullMarked;
