/** A chain in the project's words: read locks at depth, search their logs, and lock, claim and refund. */
@NullMarked
package dev.kula.chain;

import org.jspecify.annotations.NullMarked;
