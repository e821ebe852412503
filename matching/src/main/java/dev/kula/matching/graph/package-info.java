/** Lists, groupings and graph algorithms on plain ints, since a large market has millions of lines. */
@NullMarked
package dev.kula.matching.graph;

import org.jspecify.annotations.NullMarked;
