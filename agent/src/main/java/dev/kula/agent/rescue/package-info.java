/** Closes locks without an agent or a coordinator, from the chains alone or with the help of a wallet's journal. */
@NullMarked
package dev.kula.agent.rescue;

import org.jspecify.annotations.NullMarked;
