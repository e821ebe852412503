/**
 * Combinatorial chaining, from sections 3 and 4 and Appendix 2 of Glover, Kochenberger, Ma and Du, <i>Quantum Bridge
 * Analytics II</i>. The search runs on flat arrays and floating point; amounts are then fixed in integers.
 *
 * <p>Not part of the API: use {@link dev.kula.matching.Matching}.
 */
@NullMarked
package dev.kula.matching.chaining;

import org.jspecify.annotations.NullMarked;
