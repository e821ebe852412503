/** The offers that {@code kula agent} keeps standing: wants by attribute, and a market maker's quotes. */
@NullMarked
package dev.kula.cli.standing;

import org.jspecify.annotations.NullMarked;
