/** {@code kula rescue} and {@code kula watch}. */
@NullMarked
package dev.kula.cli.rescue;

import org.jspecify.annotations.NullMarked;
