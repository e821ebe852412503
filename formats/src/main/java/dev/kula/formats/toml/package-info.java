/** Reads TOML tables, and reports each error at its line. */
@NullMarked
package dev.kula.formats.toml;

import org.jspecify.annotations.NullMarked;
