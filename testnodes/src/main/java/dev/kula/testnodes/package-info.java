/**
 * Proxies that tests put in front of anvil, so that it answers as geth, Besu, Arbitrum, an OP chain or a hosted free
 * tier would.
 */
@NullMarked
package dev.kula.testnodes;

import org.jspecify.annotations.NullMarked;
