/** {@code kula qubo}, and qbsolv's files. */
@NullMarked
package dev.kula.cli.qubo;

import org.jspecify.annotations.NullMarked;
