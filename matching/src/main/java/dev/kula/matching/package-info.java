/**
 * Market in, swaps out. Start at {@link dev.kula.matching.Matching}.
 *
 * <p>Amounts are base units, and a worth is that of one base unit. Names of assets, owners and offers mean nothing
 * here, except that an asset whose name starts with {@code %} is a relay. This package is the whole API.
 */
@NullMarked
package dev.kula.matching;

import org.jspecify.annotations.NullMarked;
