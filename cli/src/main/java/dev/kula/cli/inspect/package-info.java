/** {@code kula inspect}: locks as the chains show them. */
@NullMarked
package dev.kula.cli.inspect;

import org.jspecify.annotations.NullMarked;
