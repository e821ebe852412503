/** Sees one offer through, from posting it until it is safe to stop. */
@NullMarked
package dev.kula.agent.trade;

import org.jspecify.annotations.NullMarked;
