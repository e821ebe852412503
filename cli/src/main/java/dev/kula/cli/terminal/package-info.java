/** What all commands share at the terminal: errors and exit statuses, {@code --json}, tables, prompts and converters. */
@NullMarked
package dev.kula.cli.terminal;

import org.jspecify.annotations.NullMarked;
