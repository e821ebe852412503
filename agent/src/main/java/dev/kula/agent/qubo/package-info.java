/** Quadratic unconstrained binary optimisation: the problem, and a tabu search for its least energy. */
@NullMarked
package dev.kula.agent.qubo;

import org.jspecify.annotations.NullMarked;
