/** The agent's HTTP and WebSocket connections to the coordinator. */
@NullMarked
package dev.kula.agent.client;

import org.jspecify.annotations.NullMarked;
