/** {@code kula match}, and the options and result document that it shares with other commands. */
@NullMarked
package dev.kula.cli.match;

import org.jspecify.annotations.NullMarked;
