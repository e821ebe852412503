/** Reads and writes QUBO problems and their solutions in qbsolv's formats. */
@NullMarked
package dev.kula.formats.qubo;

import org.jspecify.annotations.NullMarked;
