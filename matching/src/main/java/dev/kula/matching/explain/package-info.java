/** Says why offers have not filled. Each reason rests on a ring that was found, or on a search that ran to its end. */
@NullMarked
package dev.kula.matching.explain;

import org.jspecify.annotations.NullMarked;
