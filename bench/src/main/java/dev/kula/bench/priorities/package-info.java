/** Compares chaining's rules of priority with each other, and with learning which to use. */
@NullMarked
package dev.kula.bench.priorities;

import org.jspecify.annotations.NullMarked;
