/** One leg as the contract holds it: its terms, its state, and the waiver that refunds it early. */
@NullMarked
package dev.kula.protocol.lock;

import org.jspecify.annotations.NullMarked;
