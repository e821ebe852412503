/** The real agent and the coordinator's real state machine, over a simulated clock, network, disks and chains. */
@NullMarked
package dev.kula.bench.simulation;

import org.jspecify.annotations.NullMarked;
