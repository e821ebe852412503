/** What all commands share at the terminal: errors and exit statuses, {@code --json}, durations and safe text. */
@NullMarked
package dev.kula.cli.terminal;

import org.jspecify.annotations.NullMarked;
