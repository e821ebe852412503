/** Benchmarks tabu search against CP-SAT. */
@NullMarked
package dev.kula.bench.qubo;

import org.jspecify.annotations.NullMarked;
