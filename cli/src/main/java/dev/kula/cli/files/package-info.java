/** Reads the files that people save. Start at {@link dev.kula.cli.files.MarketFile#read}. */
@NullMarked
package dev.kula.cli.files;

import org.jspecify.annotations.NullMarked;
