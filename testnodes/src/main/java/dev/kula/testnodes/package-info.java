/** Stands before anvil in tests, and answers as geth, Besu, Arbitrum, an OP chain or a hosted free tier would. */
@NullMarked
package dev.kula.testnodes;

import org.jspecify.annotations.NullMarked;
