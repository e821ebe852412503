/** The search under a cap for markets of single items, such as want lists and kidney exchanges: a packing of rings. */
@NullMarked
package dev.kula.matching.items;

import org.jspecify.annotations.NullMarked;
