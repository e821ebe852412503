/** Readers of the files that people save. A program that uses the matching library starts at {@code dev.kula.formats.market.MarketFile}. */
@NullMarked
package dev.kula.formats;

import org.jspecify.annotations.NullMarked;
