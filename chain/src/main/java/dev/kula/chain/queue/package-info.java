/** One journaled queue of transactions an account: signed, stored, then sent, and tracked by nonce until final. */
@NullMarked
package dev.kula.chain.queue;

import org.jspecify.annotations.NullMarked;
