/** Decodes text files, parses numbers and durations as people type them, and quotes their text safely in messages. */
@NullMarked
package dev.kula.formats.text;

import org.jspecify.annotations.NullMarked;
