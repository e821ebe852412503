/** The plot of value against cap. */
@NullMarked
package dev.kula.bench.plot;

import org.jspecify.annotations.NullMarked;
