/** One wallet's daemon. It believes only its own offers and its own nodes. */
@NullMarked
package dev.kula.agent;

import org.jspecify.annotations.NullMarked;
