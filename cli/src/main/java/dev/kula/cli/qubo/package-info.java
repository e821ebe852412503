/** {@code kula qubo}. */
@NullMarked
package dev.kula.cli.qubo;

import org.jspecify.annotations.NullMarked;
