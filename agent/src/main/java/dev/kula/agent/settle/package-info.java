/** Drives the seat state machines: it reads the chains, journals each transition, then runs its effects. */
@NullMarked
package dev.kula.agent.settle;

import org.jspecify.annotations.NullMarked;
