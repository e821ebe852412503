/**
 * Combinatorial chaining, from sections 3 and 4 and Appendix 2 of Glover, Kochenberger, Ma and Du, <i>Quantum Bridge
 * Analytics II</i>. It searches in floating point, and then fixes amounts in integers. Start at {@code ChainingSearch}.
 */
@NullMarked
package dev.kula.matching.chaining;

import org.jspecify.annotations.NullMarked;
