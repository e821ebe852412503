/** {@code kula demo}: a whole market on two local chains, with a real coordinator and a real agent for each owner. */
@NullMarked
package dev.kula.cli.demo;

import org.jspecify.annotations.NullMarked;
