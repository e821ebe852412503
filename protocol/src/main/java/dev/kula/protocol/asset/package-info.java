/** Chains, assets and amounts, named by CAIP-2 and CAIP-19. */
@NullMarked
package dev.kula.protocol.asset;

import org.jspecify.annotations.NullMarked;
