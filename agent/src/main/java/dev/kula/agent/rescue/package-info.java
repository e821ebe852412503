/** Closes locks from the chains alone, with no journal and no coordinator. It knows no secret that is not public. */
@NullMarked
package dev.kula.agent.rescue;

import org.jspecify.annotations.NullMarked;
