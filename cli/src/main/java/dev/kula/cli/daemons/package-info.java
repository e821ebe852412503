/** The commands that run until they are interrupted: the devnet, the coordinator and the agent. */
@NullMarked
package dev.kula.cli.daemons;

import org.jspecify.annotations.NullMarked;
