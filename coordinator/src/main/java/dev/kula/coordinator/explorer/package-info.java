/** The explorer: its pages, which are resources of this package, and the search behind them. */
@NullMarked
package dev.kula.coordinator.explorer;

import org.jspecify.annotations.NullMarked;
