/** The {@code kula} command. Each subcommand has a package of its own, and {@link dev.kula.cli.Kula} lists them. */
@NullMarked
package dev.kula.cli;

import org.jspecify.annotations.NullMarked;
