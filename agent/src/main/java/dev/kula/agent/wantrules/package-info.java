/** Wants by attribute: rules over the owner's own lists of assets, which expand into an offer's want lines. */
@NullMarked
package dev.kula.agent.wantrules;

import org.jspecify.annotations.NullMarked;
