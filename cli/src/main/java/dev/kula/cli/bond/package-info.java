/** {@code kula bond}. */
@NullMarked
package dev.kula.cli.bond;

import org.jspecify.annotations.NullMarked;
