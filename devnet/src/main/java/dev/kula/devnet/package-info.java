/** Real local chains for the demo, {@code kula devnet} and tests: starts the nodes, deploys, mints and funds. */
@NullMarked
package dev.kula.devnet;

import org.jspecify.annotations.NullMarked;
