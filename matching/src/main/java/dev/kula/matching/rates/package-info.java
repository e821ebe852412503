/** The search for markets with exchange rates, such as limit orders. Start at {@code RateSearch}. */
@NullMarked
package dev.kula.matching.rates;

import org.jspecify.annotations.NullMarked;
