/** The load run: a real coordinator in a process of its own, driven as clients would drive it, on a devnet. */
@NullMarked
package dev.kula.bench.load;

import org.jspecify.annotations.NullMarked;
