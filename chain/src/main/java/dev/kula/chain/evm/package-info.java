/** The EVM implementation of a chain: JSON-RPC through web3j, and the Htlc's calls and logs. */
@NullMarked
package dev.kula.chain.evm;

import org.jspecify.annotations.NullMarked;
