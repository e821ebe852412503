/** Signs, posts and cancels a wallet's offers. */
@NullMarked
package dev.kula.agent.offers;

import org.jspecify.annotations.NullMarked;
