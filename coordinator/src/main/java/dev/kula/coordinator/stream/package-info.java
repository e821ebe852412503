/** The WebSocket on which agents prove who they are and exchange settlement messages. */
@NullMarked
package dev.kula.coordinator.stream;

import org.jspecify.annotations.NullMarked;
