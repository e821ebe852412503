/**
 * A durable queue of transactions for each account. Each is signed, stored, then sent, and tracked by nonce until
 * final.
 */
@NullMarked
package dev.kula.chain.queue;

import org.jspecify.annotations.NullMarked;
