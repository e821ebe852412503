/** A whole market on this computer, with sample traders to trade with. */
@NullMarked
package dev.kula.cli.sandbox;

import org.jspecify.annotations.NullMarked;
