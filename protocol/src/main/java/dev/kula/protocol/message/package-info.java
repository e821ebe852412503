/** The messages between agents and the coordinator, and their JSON form. Any message may arrive twice. */
@NullMarked
package dev.kula.protocol.message;

import org.jspecify.annotations.NullMarked;
