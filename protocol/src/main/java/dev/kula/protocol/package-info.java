/** Values and rules that agents and the coordinator share. Nothing here does I/O. */
@NullMarked
package dev.kula.protocol;

import org.jspecify.annotations.NullMarked;
