/** Value, time and peak memory of each solver, each in a JVM of its own. */
@NullMarked
package dev.kula.bench.comparison;

import org.jspecify.annotations.NullMarked;
