/** What all searches share: their interface, their time budget and the form of their results. */
@NullMarked
package dev.kula.matching.search;

import org.jspecify.annotations.NullMarked;
