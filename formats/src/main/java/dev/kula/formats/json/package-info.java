/** Parses JSON into values that know their line, so that an error can point at it. */
@NullMarked
package dev.kula.formats.json;

import org.jspecify.annotations.NullMarked;
