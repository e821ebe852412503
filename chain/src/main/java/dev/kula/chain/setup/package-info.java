/** Opens and joins markets: safe settings for each chain, and checks of what a coordinator claims. */
@NullMarked
package dev.kula.chain.setup;

import org.jspecify.annotations.NullMarked;
