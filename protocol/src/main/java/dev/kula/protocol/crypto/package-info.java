/** Hashes, secrets, addresses and EIP-712 signatures. */
@NullMarked
package dev.kula.protocol.crypto;

import org.jspecify.annotations.NullMarked;
