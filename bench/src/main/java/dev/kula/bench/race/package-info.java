/** Value, time and peak memory of each contestant, each in a JVM of its own. */
@NullMarked
package dev.kula.bench.race;

import org.jspecify.annotations.NullMarked;
