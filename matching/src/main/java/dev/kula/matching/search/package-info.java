/** What the solvers share: their budget, their workers, and the form of what they find. Not part of the API. */
@NullMarked
package dev.kula.matching.search;

import org.jspecify.annotations.NullMarked;
