/** The one JSON form of the protocol's values, for messages, journals and the network file. */
@NullMarked
package dev.kula.protocol.json;

import org.jspecify.annotations.NullMarked;
