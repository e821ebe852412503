/** What agents and the coordinator say to each other, and its one JSON form. Any message may arrive twice. */
@NullMarked
package dev.kula.protocol.message;

import org.jspecify.annotations.NullMarked;
