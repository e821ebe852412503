/** The command that makes one trade from start to end. */
@NullMarked
package dev.kula.cli.trade;

import org.jspecify.annotations.NullMarked;
