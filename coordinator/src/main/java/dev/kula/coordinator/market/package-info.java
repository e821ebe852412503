/** Read-only views of the open offers that can trade now: the book, quotes, and rings that are one offer short. */
@NullMarked
package dev.kula.coordinator.market;

import org.jspecify.annotations.NullMarked;
