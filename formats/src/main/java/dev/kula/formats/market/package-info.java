/** Reads a market from JSON, CSV or want lists. Start at {@link dev.kula.formats.market.MarketFile#read}. */
@NullMarked
package dev.kula.formats.market;

import org.jspecify.annotations.NullMarked;
