/**
 * The capped search for one-for-one markets with quantities. Start at {@link
 * dev.kula.matching.quantities.QuantitySearch}. Not part of the API.
 */
@NullMarked
package dev.kula.matching.quantities;

import org.jspecify.annotations.NullMarked;
