/** Keeps offers standing as the owner's prices and holdings change. Start at {@link dev.kula.agent.standing.StandingOffers}. */
@NullMarked
package dev.kula.agent.standing;

import org.jspecify.annotations.NullMarked;
