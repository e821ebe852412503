/** Step 1. The model that every search reads: who may trade with whom, and how much is left. */
@NullMarked
package dev.kula.matching.index;

import org.jspecify.annotations.NullMarked;
