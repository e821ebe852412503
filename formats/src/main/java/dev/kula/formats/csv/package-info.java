/** Reads CSV tables as spreadsheets and services save them. */
@NullMarked
package dev.kula.formats.csv;

import org.jspecify.annotations.NullMarked;
