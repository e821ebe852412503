/** The options that find the network file, and the folder in which Kula keeps its state. */
@NullMarked
package dev.kula.cli.network;

import org.jspecify.annotations.NullMarked;
