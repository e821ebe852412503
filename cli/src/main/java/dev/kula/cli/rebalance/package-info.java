/** {@code kula rebalance}. */
@NullMarked
package dev.kula.cli.rebalance;

import org.jspecify.annotations.NullMarked;
