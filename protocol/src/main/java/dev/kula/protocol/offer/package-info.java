/** What an owner signs, and the limits that every swap must keep to. */
@NullMarked
package dev.kula.protocol.offer;

import org.jspecify.annotations.NullMarked;
