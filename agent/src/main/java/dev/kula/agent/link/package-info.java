/** The agent's HTTP and WebSocket connections to the coordinator. */
@NullMarked
package dev.kula.agent.link;

import org.jspecify.annotations.NullMarked;
