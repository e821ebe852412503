/**
 * The interfaces to a chain: read locks in the newest and the final block, search their logs, and lock, claim and
 * refund.
 */
@NullMarked
package dev.kula.chain;

import org.jspecify.annotations.NullMarked;
