/** The daemon for one wallet. It trusts only its own offers and its own nodes. */
@NullMarked
package dev.kula.agent;

import org.jspecify.annotations.NullMarked;
