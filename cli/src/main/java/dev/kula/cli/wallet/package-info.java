/** {@code kula wallet}, and the options by which other commands find a key. */
@NullMarked
package dev.kula.cli.wallet;

import org.jspecify.annotations.NullMarked;
