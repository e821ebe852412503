/** Chooses a portfolio, and drafts the offer that moves a wallet toward it. */
@NullMarked
package dev.kula.agent.portfolio;

import org.jspecify.annotations.NullMarked;
