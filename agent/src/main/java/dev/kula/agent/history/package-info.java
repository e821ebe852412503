/** Reports a wallet's swaps, with their times and the gas that they cost. */
@NullMarked
package dev.kula.agent.history;

import org.jspecify.annotations.NullMarked;
