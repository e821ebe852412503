/** Closes locks with no agent and no coordinator: from the chains alone, or with what a wallet's journal adds. */
@NullMarked
package dev.kula.agent.rescue;

import org.jspecify.annotations.NullMarked;
