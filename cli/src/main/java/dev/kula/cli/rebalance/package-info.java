/** {@code kula rebalance}, and its files. */
@NullMarked
package dev.kula.cli.rebalance;

import org.jspecify.annotations.NullMarked;
