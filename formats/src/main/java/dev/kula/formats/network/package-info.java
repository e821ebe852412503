/** Reads network files and token lists, and resolves the asset names and amounts that people type. */
@NullMarked
package dev.kula.formats.network;

import org.jspecify.annotations.NullMarked;
