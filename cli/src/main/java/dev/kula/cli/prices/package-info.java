/** The owner's files of prices, and the times, shares and names of assets in such files. */
@NullMarked
package dev.kula.cli.prices;

import org.jspecify.annotations.NullMarked;
