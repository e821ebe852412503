/** The shell around the seats: it reads the chains, journals each step, then runs its effects. */
@NullMarked
package dev.kula.agent.settle;

import org.jspecify.annotations.NullMarked;
