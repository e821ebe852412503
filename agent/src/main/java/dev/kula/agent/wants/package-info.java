/** Wants by attribute: rules over the owner's own lists, which expand into want lines. */
@NullMarked
package dev.kula.agent.wants;

import org.jspecify.annotations.NullMarked;
