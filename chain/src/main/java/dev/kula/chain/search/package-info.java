/** Finds locks and their histories from the chains alone. */
@NullMarked
package dev.kula.chain.search;

import org.jspecify.annotations.NullMarked;
