/** {@code kula offer}: sign, list and cancel a wallet's offers. */
@NullMarked
package dev.kula.cli.offer;

import org.jspecify.annotations.NullMarked;
