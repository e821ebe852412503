/** Benchmarks beside peers. Never shipped. */
@NullMarked
package dev.kula.bench;

import org.jspecify.annotations.NullMarked;
