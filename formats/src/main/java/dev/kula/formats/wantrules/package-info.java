/** Reads the TOML file of wants by attribute, and the attribute lists that it names. */
@NullMarked
package dev.kula.formats.wantrules;

import org.jspecify.annotations.NullMarked;
