/** The commands that write a network file: deploy, join and asset add. */
@NullMarked
package dev.kula.cli.setup;

import org.jspecify.annotations.NullMarked;
