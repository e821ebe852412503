/** Steps 2, 3 and 5: prune the market, split it into independent parts, and merge what is found in them. */
@NullMarked
package dev.kula.matching.partition;

import org.jspecify.annotations.NullMarked;
