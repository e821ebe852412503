/** The command that lists a wallet's swaps. */
@NullMarked
package dev.kula.cli.history;

import org.jspecify.annotations.NullMarked;
